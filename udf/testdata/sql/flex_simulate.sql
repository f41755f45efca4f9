SELECT path, min(i), max(i), near(sum(tau), max(ts)), list_distinct(list(type)), count(mark)
FROM flex_simulate(one_model(), n := 5000, paths := 2) GROUP BY path ORDER BY path;
--> 1 | 1 | 5000 | true | [1] | 0
--> 2 | 1 | 5000 | true | [1] | 0

-- The mean rate is mu / (1 - alpha/beta).
SELECT near(count(*) / 86400, 0.2 / 0.375, 0.05), max(ts) <= 86400 FROM flex_simulate(one_model(), horizon := INTERVAL 1 DAY);
--> true | true

-- The seed decides the events, and the list holds the same ones.
SELECT (SELECT list(s) FROM flex_simulate(two_model(), n := 3000, seed := 7, marks := [1]) AS s) = flex_simulate(two_model(), {n: 3e3, seed: 7, marks: [1]}),
  flex_simulate(one_model(), {n: 3, seed: 1})[3].ts = flex_simulate(one_model(), {n: 3, seed: hash('x')})[3].ts;
--> true | false

SELECT type, list_sort(list_distinct(list(mark))) FROM flex_simulate(two_model(), n := 500, marks := [[1, 2], [0.5]]) GROUP BY type ORDER BY type;
--> 1 | [1.0, 2.0]
--> 2 | [0.5]

-- A fit brings its length and its labels.
SET VARIABLE fit = (SELECT flex_fit_multi(ts, if(type = 1, 'buy', 'sell')) FROM two_types);
SELECT count(*), min(type), max(type) FROM flex_simulate(getvariable('fit'));
--> 600 | buy | sell
SELECT list_sort(list_distinct([e.type FOR e IN flex_simulate(struct_insert(two_model(), types := [-1, 1]), {n: 200})]));
--> [-1, 1]

-- resume starts from the excitation.
SELECT (SELECT max(ts) FROM flex_simulate({mu: 1e-3, alpha: 0, beta: 1, excitation: [1e6]}, n := 1, paths := 100, resume := true)) < 1e-4,
  (SELECT avg(ts) FROM flex_simulate({mu: 1e-3, alpha: 0, beta: 1, excitation: [1e6]}, n := 1, paths := 100)) > 100;
--> true | true

-- A column of models and of options.
SELECT list(len(flex_simulate({mu: mu, alpha: 0, beta: 1}, {n: n})) ORDER BY n) FROM (VALUES (1, 1), (NULL, 2), (3, 300)) AS t(mu, n);
--> [1, NULL, 300]
SELECT count(*) FROM flex_simulate(getvariable('misspelt'), n := 5);
--! model is NULL

FROM flex_simulate(one_model());
--! give n or horizon
FROM flex_simulate(one_model(), n := 0);
--! n must be a positive whole number
FROM flex_simulate(one_model(), horizon := INTERVAL 1 MONTH);
--! horizon cannot count months
FROM flex_simulate({mu: 1, alpha: 2, beta: 1}, horizon := 1000);
--! alpha
FROM flex_simulate(one_model(), n := 1e18, paths := 1000);
--! limit
SELECT flex_simulate(one_model(), {n: 1e6, paths: 51});
--! limit
SELECT flex_simulate(one_model(), {horizon: 1e12});
--! limit

-- With a law like this the earliest of several draws comes ever sooner, though the spectral radius is under 1.
SELECT count(*) FROM flex_simulate({mu: [1, 1], alpha: [[0.45, 0.45], [0.45, 0.45]], beta: [1, 1], dist: 'gamma', dist_params: {shape: 0.2}}, horizon := 1000);
--! explodes
