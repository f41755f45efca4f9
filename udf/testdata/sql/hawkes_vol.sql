SELECT v.status, near(v.vol, expected('two_types.hawkes_vol_1000s')), v.se, v.horizon, v.fit.types, v.fit.mu
FROM (SELECT hawkes_vol(ts, mid, {model: two_model(), dt: 0, horizon: 1000}) AS v FROM quotes);
--> ok | true | NULL | 1000.0 | [-1, 1] | [0.2, 0.3]

-- Its fit is the symmetric one to the sparse sample, and serves as its model.
CREATE TABLE vols AS SELECT hawkes_vol(ts, mid) AS v, max(ts) - min(ts) AS span FROM quotes;
SELECT v.horizon = span, v.fit = (
  SELECT hawkes_fit_multi(ts, side, {structure: 'symmetric'}) FROM (SELECT unnest(sparse_sample(ts, mid, 0.5), recursive := true) FROM quotes)
), v.vol = (SELECT hawkes_vol(ts, mid, w.v.fit).vol FROM quotes, vols AS w) FROM vols;
--> true | true | true

-- Variance grows with the horizon.
SELECT near(hawkes_vol(ts, mid, {horizon: 400}).vol, 2 * hawkes_vol(ts, mid, {horizon: 100}).vol) FROM quotes;
--> true

-- A second session that repeats the first at another level adds time, and no jump.
SELECT near(hawkes_vol(ts, mid + 1000 * day, {session: day}).vol, sqrt(2) * any_value(v.vol), 1e-5) FROM quotes, range(2) AS r(day), vols;
--> true

SELECT v.horizon, v.fit.n = (SELECT count(*) FROM two_types WHERE ts BETWEEN 10 AND 210)
FROM (SELECT hawkes_vol(ts, mid, {dt: 0, start: 10, stop: 210}) AS v FROM quotes);
--> 200.0 | true

-- Sessions on one clock each have the window; sessions that follow each other share it, less the night.
SELECT hawkes_vol(ts, mid, {session: day, start: 10, stop: 210}).horizon,
  hawkes_vol(ts + 1e4 * day, mid, {session: day, start: 10, stop: 10210}).horizon < 2 * max(ts)
FROM quotes, range(2) AS r(day);
--> 400.0 | true

-- A price that stands still or only rises gives no estimate.
SELECT hawkes_vol(ts, 1).status, hawkes_vol(ts, 1).vol, hawkes_vol(ts, ts).status, hawkes_vol(ts, ts).vol FROM quotes;
--> too_few_events | NULL | boundary | NULL

SELECT hawkes_vol(ts, mid, {paths: 100}) FROM quotes;
--! there is no option "paths" here
SELECT hawkes_vol(ts, mid, struct_insert(two_model(), types := [0, 1])) FROM quotes;
--! do not say which is up
