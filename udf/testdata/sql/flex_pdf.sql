-- The gamma law of shape 2 and mean 1 has the density 4x exp(-2x).
SELECT near(flex_pdf(one_model('gamma', {shape: 2}), 1), 4 * exp(-2)), near(flex_pdf({dist: 'exp'}, 3), exp(-3)), flex_pdf(two_model(), -1);
--> true | true | 0.0

-- Every law has mass 1 and mean 1.
SELECT count(*) FILTER (near(mass, 1, 0.01) AND near(mean, 1, 0.01)) FROM (
  SELECT sum(p) / 2000 AS mass, sum(x * p) / 2000 AS mean
  FROM (SELECT dist, (i + 0.5) / 2000 AS x, flex_pdf(one_model(dist, params), x) AS p FROM laws, range(80000) AS r(i)) GROUP BY dist);
--> 5

SELECT flex_pdf(NULL, 1), flex_pdf(one_model(), NULL), flex_pdf({dist: 'empirical'}, 1);
--> NULL | NULL | NULL
SELECT flex_pdf({dist: 'gamma', dist_params: {shape: -1}}, 1);
--! shape
SELECT flex_pdf({dist: 'tzexp', dist_params: {a: 0.3053, ell: 1.531}}, 1);
--! tzexp
SELECT flex_pdf({mu: 1, alpha: 0, beta: -1}, 1);
--! beta
SELECT flex_pdf(one_model(), 'nan'::DOUBLE);
--! NaN
