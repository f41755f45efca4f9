-- The files and rows of a batch run.

SELECT unnest(fact(filename, search(), {sym: sym, day: day, type: typeof(fit), fit: fit}))
FROM read_parquet('batch/**/*.parquet', filename = true) ORDER BY filename;
