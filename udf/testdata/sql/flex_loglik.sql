SELECT count(*) FILTER (near(l, expected('one_type.loglik.' || dist)))
FROM (SELECT dist, flex_loglik(ts, one_model(dist, params)) AS l FROM one_type, laws GROUP BY dist);
--> 5

SELECT near(flex_loglik(ts, {mu: 0.2, alpha: 0.5, beta: 0.8, kernel: 'gamma', kernel_params: {k: 1.5}}), expected('one_type.gamma_kernel_loglik'), 1e-6)
FROM one_type;
--> true

-- One gap of a second: the log of the intensity, less its integral.
SELECT near(flex_loglik(ts, one_model()), ln(0.2 + 0.5 * exp(-0.8)) - 0.2 - 0.625 * (1 - exp(-0.8))) FROM (VALUES (3), (4), (NULL)) AS t(ts);
--> true

-- From start there is no excitation yet, and until stop no event.
SELECT near(flex_loglik(3, {model: one_model(), start: 1, stop: 4}), ln(0.2) - 0.4 - 0.2 - 0.625 * (1 - exp(-0.8)));
--> true

SELECT near(flex_loglik(ts, {dist: 'weibull'}), flex_fit(ts, 'weibull').loglik) FROM one_type;
--> true
