-- What store.sql wrote opens whole, and its fits are still models.

ATTACH 'fits.duckdb' AS stored (READ_ONLY);
CREATE TABLE few AS FROM flexible WHERE i <= 200;

CREATE MACRO one_type(source) AS TABLE
SELECT source || ', ' || name AS name, rounding() AS tolerance, {
  -- A method of moments' fit has no law to score or to simulate.
  fit: md5(to_json(fit)),
  loglik: (SELECT flex_loglik(ts, if(fit.method = 'gmm', NULL, fit)) FROM few),
  simulated: flex_simulate(if(fit.method = 'gmm', NULL, fit), {n: 3})[3].ts
} AS value FROM query_table(source) ORDER BY name;
FROM one_type('stored.fits');
FROM one_type('fits.parquet');
FROM one_type('fits.json');

CREATE MACRO several_types(source) AS TABLE
SELECT source AS name, rounding() AS tolerance, {
  fit: md5(to_json(fit)),
  loglik: (SELECT flex_loglik_multi(ts, type, fit) FROM three_types),
  simulated: flex_simulate(fit, {n: 3})[3].ts
} AS value FROM query_table(source);
FROM several_types('stored.multi');
FROM several_types('multi.parquet');
FROM several_types('multi.json');

-- A new fit goes into the release's table.
CREATE TABLE appended AS FROM stored.fits;
INSERT INTO appended SELECT 'new', flex_fit(ts) FROM few;
SELECT unnest(fact('appended', search(), fit)) FROM appended WHERE name = 'new';
