-- By default it is one path, as long as the data.
SELECT len(s), s[1].path, s[500].i, near(s[500].ts, list_sum([e.tau FOR e IN s])) FROM (SELECT fhs_simulate(ts) AS s FROM one_type);
--> 500 | 1 | 500 | true

-- Without excitation the residuals are the gaps, so only these gaps recur.
SELECT list_sort(list_distinct([round(e.tau, 9) FOR e IN fhs_simulate(ts, {model: {mu: 2, alpha: 0, beta: 1}, n: 200})]))
FROM (VALUES (0), (1), (3), (8)) AS t(ts);
--> [1.0, 2.0, 5.0]

SELECT count(DISTINCT path), max(ts) <= 50 FROM (SELECT unnest(fhs_simulate(ts, {method: 'gmm', horizon: 50, paths: 4}), recursive := true) FROM ticks WHERE sym = 'A');
--> 4 | true

SELECT fhs_simulate(ts) = fhs_simulate(ts ORDER BY ts DESC), fhs_simulate(ts) = fhs_simulate(ts, {seed: 1}), fhs_simulate(ts) = fhs_simulate(ts, {resume: true}) FROM one_type;
--> true | false | false

SELECT fhs_simulate(ts, {n: 1e9}) FROM one_type;
--! limit
