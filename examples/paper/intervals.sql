-- Up and down moves at several sampling intervals: the estimates of the Hawkes and
-- the flexible model, and the volatility of the day by formula and by simulation.

CREATE TEMP VIEW simulated AS
SELECT ts, 250 + sum(if(hash(i) % 2 = 0, 0.005, -0.005)) OVER (ORDER BY i) AS mid
FROM flex_simulate({mu: 0.6, kernel: 'multiexp', kernel_params: {alpha_1: 4, beta_1: 20, alpha_2: 0.03, beta_2: 0.05},
                    dist: 'gamma', dist_params: {shape: 0.5}}, horizon := 19800);

CREATE TEMP TABLE quotes AS SELECT ts, mid FROM simulated; -- Change this line for your own quotes.

-- The paper takes 10,000 paths. 200 are quicker, at a Monte Carlo error of 5%.
CREATE TEMP TABLE studies AS
SELECT dt, hawkes_vol(ts, mid, {dt: dt}) AS hawkes, flex_vol(ts, mid, {dt: dt, paths: 200}) AS flex
FROM quotes, unnest([0.1, 0.25, 0.5, 0.75]) t(dt)
GROUP BY dt;

-- The two directions share a self and a cross excitation; mu and beta are their means.
SELECT model, dt, study.status,
       list_avg(study.fit.mu) AS mu,
       study.fit.alpha[1][1] AS alpha_self,
       study.fit.alpha[1][2] AS alpha_cross,
       list_avg(study.fit.beta) AS beta,
       study.vol
FROM (SELECT 'Hawkes' AS model, dt, hawkes AS study FROM studies UNION ALL SELECT 'flexible', dt, flex FROM studies)
ORDER BY model, dt;
