SELECT near(flex_cdf(one_model('gamma', {shape: 2}), 1), 1 - 3 * exp(-2)), near(flex_cdf({dist: 'lognormal', dist_params: {sigma: 2}}, exp(-2)), 0.5);
--> true | true

SELECT DISTINCT flex_cdf(one_model(dist, params), -1), flex_cdf(one_model(dist, params), 0), flex_cdf(one_model(dist, params), 'inf'::DOUBLE) FROM laws;
--> 0.0 | 0.0 | 1.0
