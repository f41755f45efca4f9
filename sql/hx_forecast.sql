-- The FROM form of the aggregate hx_forecast.
CREATE OR REPLACE TEMP MACRO hx_forecast(source, ts, opts := '{}', per := NULL) AS TABLE
SELECT COLUMNS(lambda name: name NOT IN ('NULL', 'hxsql_sample')) -- NULL is per, when none is given
FROM (
    SELECT * REPLACE (cast_to_type(result.ts, hxsql_sample) AS ts) -- a DECIMAL gets its width back
    FROM (
        SELECT * EXCLUDE (hxsql_rows), unnest(hxsql_rows, recursive := true)
        FROM (
            SELECT per, first(ts) AS hxsql_sample, hx_forecast(ts, opts) AS hxsql_rows
            FROM query_table(source)
            WHERE if(regexp_matches(alias(per), '^([\w."]*[(\[])?''[^'']*''(, ''[^'']*'')*[)\]]?$'),
                     error('per is the text ' || alias(per) || ', which pools all rows; drop the quotes to name a column'), true)
            GROUP BY ALL
        )
    ) AS result
);
