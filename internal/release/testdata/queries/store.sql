-- Run by the release alone: stores fits of every kind in every format.

ATTACH 'fits.duckdb' AS stored (BLOCK_SIZE 16384);
CREATE TABLE stored.fits AS
SELECT name, flex_fit(ts, {dist: if(name LIKE '% kernel', 'exp', name), kernel: if(name LIKE '% kernel', split_part(name, ' ', 1), 'exp')}) AS fit
FROM series GROUP BY name
UNION ALL SELECT 'gmm', flex_fit(ts, {method: 'gmm'}) FROM flexible
UNION ALL SELECT 'too few events', flex_fit(ts) FROM hawkes WHERE i < 6
ORDER BY name;
CREATE TABLE stored.multi AS SELECT flex_fit_multi(ts, type) AS fit FROM three_types;

COPY stored.fits TO 'fits.parquet';
COPY stored.fits TO 'fits.json';
COPY stored.multi TO 'multi.parquet';
COPY stored.multi TO 'multi.json';
