-- Every change of the mid-price. Filtered historical simulation (FHS) from the GMM
-- fit gives the data's very short and very long gaps, and a Hawkes process does not.

CREATE TEMP VIEW simulated AS
SELECT ts, 250 + sum(if(hash(i) % 2 = 0, 0.005, -0.005)) OVER (ORDER BY i) AS mid
FROM flex_simulate({mu: 0.6, kernel: 'multiexp', kernel_params: {alpha_1: 4, beta_1: 20, alpha_2: 0.03, beta_2: 0.05},
                    dist: 'gamma', dist_params: {shape: 0.5}}, horizon := 19800);

CREATE TEMP TABLE quotes AS SELECT ts, mid FROM simulated; -- Change this line for your own quotes.

CREATE TEMP TABLE changes AS
SELECT unnest(sparse_sample(ts, mid, 0)).ts AS ts FROM quotes;

CREATE TEMP TABLE fits AS
SELECT hawkes_fit(ts) AS hawkes, flex_fit(ts, {method: 'gmm'}) AS gmm FROM changes;

SELECT estimator, fit.status, fit.n, fit.mu, fit.alpha, fit.beta, fit.branching
FROM (SELECT 'Hawkes' AS estimator, hawkes AS fit FROM fits UNION ALL SELECT 'GMM', gmm FROM fits);

CREATE TEMP TABLE gaps AS
SELECT 'data' AS source, unnest(flex_residuals(ts, hawkes)).tau AS tau FROM changes, fits
UNION ALL SELECT 'FHS', unnest(fhs_simulate(ts, gmm)).tau FROM changes, fits
UNION ALL SELECT 'Hawkes', unnest(flex_simulate(hawkes, {n: hawkes.n})).tau FROM fits;

SELECT source,
       round(100 * avg((tau < 0.0001)::INTEGER), 1) AS "% under 0.1 ms",
       round(100 * avg((tau > 3)::INTEGER), 1) AS "% over 3 s"
FROM gaps
GROUP BY source
ORDER BY lower(source);
