-- The FROM form of the aggregate hx_filter.
CREATE OR REPLACE TEMP MACRO hx_filter(source, ts, opts := '{}', per := NULL) AS TABLE
SELECT COLUMNS(lambda name: name NOT IN ('NULL', 'hxsql_sample')) -- NULL is per, when none is given
FROM (
    SELECT * REPLACE (cast_to_type(result.ts, hxsql_sample) AS ts) -- a DECIMAL gets its width back
    FROM (
        SELECT * EXCLUDE (hxsql_rows, hxsql_given), unnest(hxsql_rows, recursive := true)
        FROM (
            SELECT per, any_value(ts) AS hxsql_sample, hx_filter(ts, opts) AS hxsql_rows,
                   first(regexp_matches(typeof(opts), '(?i)^"NULL"$|[( ]"?(model|status)"? ')) AS hxsql_given -- a model, or a bare fit
            FROM query_table(source)
            WHERE if(regexp_matches(alias(per), '^([\w."]*[(\[])?''[^'']*''(, ''[^'']*'')*[)\]]?$'),
                     error('per is the text ' || alias(per) || ', which pools all rows; drop the quotes to name a column'), true)
            GROUP BY ALL
        )
        WHERE if(hxsql_given AND hxsql_rows IS NULL AND hxsql_sample IS NOT NULL,
                 error('model is NULL, or a fit without estimates; if it comes from getvariable, check the name, or else leave out the rows that have none'), true)
    ) AS result
);
