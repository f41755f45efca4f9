CREATE OR REPLACE TEMP MACRO sparse_sample(source, ts, price, opts, per := NULL) AS TABLE
SELECT per, unnest(system.main.sparse_sample(ts, price, opts), recursive := true)
FROM query_table(source)
GROUP BY ALL;
