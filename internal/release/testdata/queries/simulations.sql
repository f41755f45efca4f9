-- The events of a seed.

SELECT unnest(fact(name, rounding(), list([i, ts, tau] ORDER BY i))) FROM series WHERE i IN (1, 2, 3, 3000) GROUP BY name ORDER BY name;
SELECT unnest(fact('two types', rounding(), list([ts, type] ORDER BY i))) FROM two_types WHERE i < 6 OR i = 4000;
SELECT unnest(fact('three types', rounding(), list({ts: ts, type: type} ORDER BY i))) FROM three_types WHERE i < 6 OR i = 6000;
SELECT unnest(fact('the default seed', rounding(), list(e ORDER BY path, i))) FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8}, n := 2, paths := 2) AS e;
SELECT unnest(fact('horizon', rounding(), {n: count(*), last: max(ts)})) FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8}, horizon := 500, paths := 3, seed := 7);
SELECT unnest(fact('resume', rounding(), list(ts ORDER BY i))) FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8, excitation: [4]}, n := 3, resume := true);
SELECT unnest(fact('marks', rounding(), list([type, mark] ORDER BY i))) FROM flex_simulate(two(), n := 8, marks := [[1, 2, 3], [10, 20]]);

-- Its random numbers depend on the last bits of the residuals, so only its law can be held.
SELECT unnest(fact('fhs_simulate', monte_carlo(), {n: count(*), gap: avg(tau)})) FROM fhs_simulate(flexible, ts, {paths: 50});
