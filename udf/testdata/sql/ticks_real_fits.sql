-- Fits to real ticks reach the best of many runs of another optimiser.
CREATE TABLE best AS SELECT content::JSON AS doc FROM read_text(getvariable('root') || '/testdata/reference/real_fits.json');
CREATE MACRO best(path) AS (SELECT (doc ->> ('$.' || path))::DOUBLE FROM best);
CREATE MACRO file(name) AS getvariable('ticks') || '/' || name;

CREATE TABLE trades AS FROM read_parquet(file('us_trades.parquet'));
CREATE TABLE amzn_quotes AS
SELECT row_number() OVER () AS id, m.column0::DECIMAL(18, 9) AS ts, (b.column0 + b.column2) / 2e4 AS mid
FROM read_csv(file('AMZN_2012-06-21_34200000_57600000_message_1.csv'), header = false, all_varchar = true) AS m
POSITIONAL JOIN read_csv(file('AMZN_2012-06-21_34200000_57600000_orderbook_1.csv'), header = false) AS b;
CREATE TABLE amzn_moves AS SELECT dt, unnest(sparse_sample(ts, mid, {dt: dt, seq: id}), recursive := true) FROM amzn_quotes, (VALUES (0), (0.5)) AS v(dt) GROUP BY dt;

CREATE TABLE series AS
SELECT if(dt = 0, 'amzn', 'amzn_sparse') AS name, (ts * 1000000000)::BIGINT AS ns FROM amzn_moves
UNION ALL SELECT 'ibm', epoch_ns(ts) FROM trades WHERE sym = 'IBM' AND day = '2013-10-08' AND ts::TIME >= '09:30' AND ts::TIME < '16:00'
UNION ALL SELECT 'tardis', timestamp * 1000 FROM read_csv(file('tardis_btcusdt_trades.csv'))
UNION ALL SELECT 'bitcoin', epoch_ns(t) FROM read_csv(file('bitcoin_2013_trades.csv'))
UNION ALL SELECT 'databento', epoch_ns(ts_event::TIMESTAMP_NS) FROM read_csv(file('databento_aapl_book.csv'), all_varchar = true)
UNION ALL SELECT 'usgs', epoch_ns(time) FROM read_csv(file('usgs_earthquakes.csv'));

-- Each query lists the fits that fall short, if any.
SELECT count(*), list(sym || ' ' || day) FILTER (f.status <> 'ok' OR NOT f.loglik >= best('us_trades_gamma_loglik."' || sym || ' ' || day || '"') - 0.05)
FROM (SELECT sym, day, flex_fit(ts) AS f FROM trades GROUP BY sym, day);
--> 15 | NULL

SELECT count(f.loglik), list(name || ' ' || dist) FILTER (
  f.n <> best('series.' || name || '.n') OR f.loglik < best('series.' || name || '.fits.' || dist || '.loglik') - if(dist = 'tzexp', 2, 0.05))
FROM (SELECT name, dist, flex_fit(ns, {dist: dist, unit: 'ns'}) AS f FROM series, laws GROUP BY name, dist);
--> 35 | NULL

SELECT count(f.loglik), list(day) FILTER (f.loglik < best('us_trades_gamma_two_scales_loglik."IBM ' || day || '"') - 0.05)
FROM (SELECT day, flex_fit(ts, {kernel: 'multiexp'}) AS f FROM trades WHERE sym = 'IBM' GROUP BY day);
--> 5 | NULL

SELECT count(*), list(name) FILTER (NOT (near(f.mu, best('gmm.' || name || '.mu'), 0.01) AND near(f.beta, best('gmm.' || name || '.beta'), 0.01)
  AND near(f.branching, best('gmm.' || name || '.branching'), 0.01)))
FROM (SELECT name, flex_fit(ns, {method: 'gmm', unit: 'ns'}) AS f FROM series WHERE name IN ('amzn', 'amzn_sparse', 'ibm') GROUP BY name);
--> 3 | NULL

-- Moves up and down.
SELECT count(*) FILTER (side = 1) = best('amzn_sparse_up_down.up_moves'), near(sum(jump), best('amzn_sparse_up_down.sum_jump')),
  near(min(ts), best('amzn_sparse_up_down.first_ts'), 1e-15),
  hawkes_fit_multi(ts, side, {structure: 'symmetric'}).loglik >= best('amzn_sparse_up_down.symmetric_loglik.exp') - 0.05,
  flex_fit_multi(ts, side, {structure: 'symmetric'}).loglik >= best('amzn_sparse_up_down.symmetric_loglik.gamma') - 0.05
FROM amzn_moves WHERE dt = 0.5;
--> true | true | true | true | true
SELECT near(f.vol, best('amzn_sparse_up_down.hawkes_vol_23400s'), 0.01), abs(s.vol - f.vol) < 3 * s.se
FROM (SELECT hawkes_vol(ts, mid, {seq: id, horizon: 23400}) AS f, flex_vol(ts, mid, {seq: id, horizon: 23400, dist: 'exp', paths: 1000}) AS s FROM amzn_quotes);
--> true | true

-- FHS keeps both tails of the gaps, and KS rejects Hawkes.
SELECT avg((tau < 1e-4)::INT) >= 0.07, avg((tau > 10)::INT) >= 0.01
FROM (SELECT unnest(fhs_simulate(ts, {method: 'gmm'}), recursive := true) FROM amzn_moves WHERE dt = 0);
--> true | true
SELECT flex_diagnose(ts, 'exp').ks_p < 1e-6 FROM amzn_moves WHERE dt = 0;
--> true

-- The mixture fits raw ticks, and beats Hawkes on the next day in all 12 pairs.
SELECT name, flex_fit(ns, {dist: 'mixture', unit: 'ns'}).ks <= if(name = 'amzn', 0.012, 0.05) FROM series WHERE name IN ('amzn', 'ibm') GROUP BY name ORDER BY name;
--> amzn | true
--> ibm | true
CREATE TABLE hours AS FROM trades WHERE ts::TIME >= '09:30' AND ts::TIME < '16:00';
SELECT count(*), count(*) FILTER (mixture > hawkes) FROM (
  SELECT flex_loglik(ts, m) AS mixture, flex_loglik(ts, h) AS hawkes
  FROM hours JOIN (SELECT sym, day + 1 AS day, flex_fit(ts, 'mixture') AS m, hawkes_fit(ts) AS h FROM hours GROUP BY sym, hours.day) USING (sym, day)
  GROUP BY sym, day);
--> 12 | 12
