-- The mid-price seen every half second, which leaves few very short gaps. The
-- trapezoid-exponential law follows that; Hawkes does not, with either kernel.

CREATE TEMP VIEW simulated AS
SELECT ts, 250 + sum(if(hash(i) % 2 = 0, 0.005, -0.005)) OVER (ORDER BY i) AS mid
FROM flex_simulate({mu: 0.6, kernel: 'multiexp', kernel_params: {alpha_1: 4, beta_1: 20, alpha_2: 0.03, beta_2: 0.05},
                    dist: 'gamma', dist_params: {shape: 0.5}}, horizon := 19800);

CREATE TEMP TABLE quotes AS SELECT ts, mid FROM simulated; -- Change this line for your own quotes.

CREATE TEMP TABLE moves AS
SELECT unnest(sparse_sample(ts, mid, 0.5)).ts AS ts FROM quotes;

CREATE TEMP TABLE fits AS
SELECT 'Hawkes' AS model, hawkes_fit(ts) AS fit FROM moves
UNION ALL SELECT 'gamma kernel', hawkes_fit(ts, {kernel: 'gamma'}) FROM moves
UNION ALL SELECT 'tzexp', flex_fit(ts, 'tzexp') FROM moves;

SELECT model, fit.status, fit.mu, fit.alpha, fit.beta, map_concat(fit.dist_params, fit.kernel_params) AS others, fit.loglik, fit.ks
FROM fits
ORDER BY fit.loglik;

CREATE TEMP TABLE gaps AS
SELECT 'data' AS source, unnest(flex_residuals(ts, 'exp')).tau AS tau FROM moves
UNION ALL SELECT model, unnest(flex_simulate(fit, {n: fit.n})).tau FROM fits;

SELECT source,
       round(100 * avg((tau < 0.25)::INTEGER), 1) AS "% under 0.25 s",
       round(median(tau), 3) AS median_gap,
       round(100 * avg((tau > 3)::INTEGER), 1) AS "% over 3 s"
FROM gaps
GROUP BY source
ORDER BY lower(source);
