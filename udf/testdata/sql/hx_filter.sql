-- By hand: psi is 0.2 + 0.5 exp(-0.8) at 1, and its integral is 0.2 + 0.625 (1 - exp(-0.8)).
SELECT ts, type, intensity.round(6), background.round(6), exp_residual.round(6)
FROM (SELECT unnest(hx_filter(ts, one_model()), recursive := true) FROM (VALUES (1), (0), (1)) AS t(ts));
--> 0 | NULL | 0.2 | 1.0 | NULL
--> 1 | NULL | 0.424664 | 0.47096 | 0.544169

-- Under a flex_fit it agrees with flex_residuals.
CREATE TABLE fitted AS SELECT flex_fit(ts) AS fit FROM one_type;
SELECT count(*), bool_and(near(a.intensity, b.intensity, 1e-7) AND near(a.exp_residual, b.exp_residual, 1e-7))
FROM (SELECT unnest(hx_filter(ts, fit), recursive := true) FROM one_type, fitted) AS a
JOIN (SELECT unnest(flex_residuals(ts, fit), recursive := true) FROM one_type, fitted) AS b USING (ts);
--> 499 | true

-- Without a model it fits first.
SELECT hx_filter(ts.round(2)) = hx_filter(ts.round(2), (SELECT hx_fit(ts.round(2)) FROM one_type)) FROM one_type;
--> true

-- Types come back as text, and ts as it went in.
SELECT typeof(ts), type, intensity
FROM (SELECT unnest(hx_filter(ts, {model: two_sided(), type: side}), recursive := true) FROM (VALUES (TIME '00:00:15', 'buy'), ('00:00:15', 'sell')) AS t(ts, side));
--> TIME | buy | 2.0
--> TIME | sell | 0.5

-- Later rows change no earlier one.
CREATE TABLE coarse AS SELECT sym, ts.round(1) AS ts, i % 2 AS side, sin(i) AS size FROM ticks;
CREATE TABLE marked AS SELECT hx_fit(ts, {type: side, mark: size, ties: 'keep', kernel: 'exp'}) AS fit FROM coarse WHERE sym = 'A';
SELECT early = whole[:len(early)], len(early) BETWEEN 1000 AND len(whole) - 1000 FROM (
  SELECT hx_filter(ts, {model: fit, type: side, mark: size, adapt: true}) AS whole,
    hx_filter(ts, {model: fit, type: side, mark: size, adapt: true}) FILTER (ts < 3000) AS early
  FROM coarse, marked WHERE sym = 'B');
--> true | true

SELECT hx_filter(ts) FROM (VALUES (1)) AS t(ts);
--> NULL
SELECT hx_filter(ts, {model: NULL}) FROM one_type;
--> NULL

SELECT hx_filter(ts, {model: fit, type: side}) FROM coarse, marked;
--! the model was fitted with marks
SELECT hx_filter(ts, {model: one_model(), kernel: 'exp'}) FROM one_type;
--! kernel has no use when a model is given
SELECT hx_filter(ts, (SELECT flex_fit(ts, {kernel: 'power'}) FROM one_type)) FROM one_type;
--! kernel 'power' is no sum of exponentials
SELECT hx_filter(us, (SELECT hx_fit(us, {unit: 'us'}) FROM ticks WHERE sym = 'A')) FROM ticks WHERE sym = 'B';
--! the model was fitted with unit 'us'
SELECT hx_fit(us, {model: (SELECT hx_fit(us, {unit: 'us'}) FROM ticks WHERE sym = 'A')}) FROM ticks WHERE sym = 'B';
--! the model was fitted with unit 'us'
