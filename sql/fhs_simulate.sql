-- The FROM form of the aggregate fhs_simulate.
CREATE OR REPLACE TEMP MACRO fhs_simulate(source, ts, opts := '{}', per := NULL) AS TABLE
SELECT COLUMNS(lambda name: name <> 'NULL') -- NULL is per, when none is given
FROM (
    SELECT * EXCLUDE (hxsql_rows), unnest(hxsql_rows, recursive := true)
    FROM (
        SELECT per, fhs_simulate(ts, opts) AS hxsql_rows
        FROM query_table(source)
        WHERE if(regexp_matches(alias(per), '^([\w."]*[(\[])?''[^'']*''(, ''[^'']*'')*[)\]]?$'),
                 error('per is the text ' || alias(per) || ', which pools all rows; drop the quotes to name a column'), true)
        GROUP BY ALL
    )
);
