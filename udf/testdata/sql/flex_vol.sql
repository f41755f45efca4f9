-- With the exponential law it agrees with the formula, for a fit and for a model that is not symmetric.
SELECT abs(s.vol - f.vol) < 3 * s.se, near(s.se, s.vol / sqrt(2 * 2000), 0.2), s.fit = f.fit
FROM (SELECT flex_vol(ts, mid, {dist: 'exp', horizon: 2000, paths: 2000}) AS s, hawkes_vol(ts, mid, {horizon: 2000}) AS f FROM quotes);
--> true | true | true
SELECT abs(s.vol - expected('two_types.hawkes_vol_1000s')) < 3 * s.se
FROM (SELECT flex_vol(ts, mid, {model: two_model(), dt: 0, horizon: 1000, paths: 4000}) AS s FROM quotes);
--> true

-- Moves that come ever faster have no stationary fit, and so no volatility.
SELECT v.status, v.fit.branching > 0.9999, v.vol FROM (SELECT flex_vol(ln(i), sin(i * i), {dist: 'exp', dt: 0}) AS v FROM range(1, 2000) AS r(i));
--> boundary | true | NULL

SELECT a.status, a.fit.dist, a = b, a.vol = c.vol FROM (
  SELECT flex_vol(ts, mid, {paths: 200}) AS a, flex_vol(ts, mid, {paths: 200} ORDER BY mid) AS b, flex_vol(ts, mid, {paths: 200, seed: 1}) AS c FROM quotes);
--> ok | gamma | true | false
