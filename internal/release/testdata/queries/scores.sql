-- What a given model says of events. No search is involved.

SELECT unnest(fact('flex_loglik, ' || name, rounding(), flex_loglik(ts, model))) FROM series GROUP BY name ORDER BY name;
SELECT unnest(fact('flex_residuals, ' || name, rounding(), flex_residuals(ts, model)[1:3000:1400])) FROM series GROUP BY name ORDER BY name;
SELECT unnest(fact('flex_fit, ' || name, rounding(), flex_fit(ts, model))) FROM series WHERE name <> 'power kernel' GROUP BY name ORDER BY name;
SELECT unnest(fact('flex_loglik, sessions', rounding(), flex_loglik(ts, {model: model, session: i // 1000, start: 10, stop: 5000})))
FROM flexible WHERE i < 2000;
SELECT unnest(fact('flex_loglik_multi', rounding(), flex_loglik_multi(ts, type, two('gamma', {shape: 1.3})))) FROM two_types;
SELECT unnest(fact('flex_loglik_multi, ties', rounding(), flex_loglik_multi(ts.round(1), type, three()))) FROM three_types;
SELECT unnest(fact('flex_residuals_multi', rounding(), flex_residuals_multi(ts, type, two('weibull', {shape: 1.2}))[1:4000:1300])) FROM two_types;
SELECT unnest(fact('flex_diagnose', search(), flex_diagnose(ts, model))) FROM flexible; -- lr needs a fit

SELECT unnest(fact('law ' || name, rounding(),
  [[flex_pdf(model, x), flex_cdf(model, x), flex_quantile(model, x / 4)] FOR x IN [0.1, 1, 3.9]]))
FROM models WHERE name NOT LIKE '% kernel' ORDER BY name;
SELECT unnest(fact('flex_intensity, ' || name, rounding(), [flex_intensity(model, t) FOR t IN [0.01, 1, 10]]))
FROM models WHERE name <> 'gamma kernel' ORDER BY name;

CREATE TABLE forecasts AS
SELECT name, flex_forecast(ts, {model: model, horizon: 60}) AS f FROM series WHERE name IN ('exp', 'gamma', 'multiexp kernel') GROUP BY name;
SELECT unnest(fact('waits, ' || name, 10 * rounding(), [f.wait_mean, f.wait_q05, f.wait_q25, f.wait_q50, f.wait_q75, f.wait_q95])) FROM forecasts ORDER BY name;
SELECT unnest(fact('count, ' || name, monte_carlo(), f.count_mean)) FROM forecasts ORDER BY name;

SELECT unnest(fact('sparse_sample', rounding(), {n: len(s), sample: s[1:len(s):500]})) FROM (SELECT sparse_sample(ts, price, 2) AS s FROM quotes);
SELECT unnest(fact('hawkes_vol', rounding(), hawkes_vol(ts, price, {model: two(), horizon: 60}).vol)) FROM quotes;
