-- The paper's table of estimates. With gamma residuals the gamma fit recovers the
-- truth, while a Hawkes fit is biased, and more so the further the shape is from 1.

CREATE TEMP TABLE events AS
SELECT shape, unnest(flex_simulate(
           {mu: 0.2, alpha: 0.5, beta: 0.8, dist: 'gamma', dist_params: {shape: shape}},
           {n: 50000})).ts AS ts
FROM unnest([1.2, 1.5, 2.0, 2.5, 3.0]) t(shape);

CREATE TEMP TABLE fits AS
SELECT shape, flex_fit(ts) AS flex, hawkes_fit(ts) AS hawkes
FROM events
GROUP BY shape;

SELECT shape AS true_shape,
       round(flex.dist_params['shape'], 4) AS shape,
       round(flex.mu, 4) AS mu, round(flex.alpha, 4) AS alpha, round(flex.beta, 4) AS beta,
       round(hawkes.mu, 4) AS hawkes_mu, round(hawkes.alpha, 4) AS hawkes_alpha, round(hawkes.beta, 4) AS hawkes_beta
FROM fits
ORDER BY true_shape;
