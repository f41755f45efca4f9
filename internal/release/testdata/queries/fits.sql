-- Every law, kernel, estimator and option of a fit.

-- The release overstates the power kernel's branching ratio.
CREATE MACRO but_branching(fit) AS json_merge_patch(to_json(fit), '{"branching": null, "se": {"branching": null}}');
-- Its distance leaves out the unfinished gap before stop.
CREATE MACRO but_ks(fit) AS json_merge_patch(to_json(fit), '{"ks": null}');

SELECT unnest(fact('law ' || name, search(), flex_fit(ts, name)))
FROM series WHERE name IN ('exp', 'gamma', 'weibull', 'lognormal') GROUP BY name ORDER BY name;
-- The kinks of this likelihood leave its maximum less sharp.
SELECT unnest(fact('law tzexp', 5 * search(), flex_fit(ts, 'tzexp'))) FROM series WHERE name = 'tzexp';
SELECT unnest(fact('law mixture', search(), flex_fit(ts, {dist: 'mixture', components: 2}))) FROM series WHERE name = 'mixture';
SELECT unnest(fact('law auto', search(), flex_fit(ts, 'auto'))) FROM series WHERE name = 'lognormal';

SELECT unnest(fact('multiexp kernel', search(), hawkes_fit(ts, {kernel: 'multiexp'}))) FROM series WHERE name = 'multiexp kernel';
SELECT unnest(fact('multiexp kernel, weibull', search(), flex_fit(ts, {kernel: 'multiexp', scales: 2, dist: 'weibull'})))
FROM series WHERE name = 'multiexp kernel';
SELECT unnest(fact('power kernel', search(), but_branching(f))) FROM (SELECT hawkes_fit(ts, {kernel: 'power'}) f FROM series WHERE name = 'power kernel');
SELECT unnest(fact('power kernel, gamma', search(), but_branching(f))) FROM (SELECT flex_fit(ts, {kernel: 'power'}) f FROM series WHERE name = 'power kernel');
SELECT unnest(fact('gamma kernel', search(), hawkes_fit(ts, {kernel: 'gamma'}))) FROM series WHERE name = 'gamma kernel';

SELECT unnest(fact('hawkes_fit', search(), hawkes_fit(ts))) FROM flexible;
SELECT unnest(fact('flex_fit', search(), flex_fit(ts))) FROM hawkes;
SELECT unnest(fact('gmm', search(), flex_fit(ts, {method: 'gmm'}))) FROM flexible;
SELECT unnest(fact('robust', search(), hawkes_fit(ts, {se: 'robust'}))) FROM flexible;
SELECT unnest(fact('fix beta', search(), flex_fit(ts, {fix: {beta: 1}}))) FROM flexible;
SELECT unnest(fact('fix branching and shape', search(), flex_fit(ts, {fix: {branching: 0.5, shape: 2}}))) FROM flexible;
SELECT unnest(fact('unit', search(), flex_fit(ts * 1000, {unit: 'ms'}))) FROM flexible;
SELECT unnest(fact('timestamps', search(), flex_fit(make_timestamp((ts * 1e6)::BIGINT)))) FROM flexible;
SELECT unnest(fact('ties merge', search(), hawkes_fit(ts.round(1)))) FROM hawkes;
SELECT unnest(fact('ties spread', search(), hawkes_fit(ts.round(1), {ties: 'spread'}))) FROM hawkes;
SELECT unnest(fact('session', search(), flex_fit(ts, {session: i // 1000}))) FROM flexible WHERE i < 3000;
SELECT unnest(fact('start and stop', search(), but_ks(f))) FROM (SELECT flex_fit(ts, {start: 100, stop: 4000}) f FROM flexible);
SELECT unnest(fact('a long series', search(), flex_fit(ts))) FROM flex_simulate({mu: 2, alpha: 70, beta: 100, dist: 'gamma', dist_params: {shape: 0.8}}, n := 100000);

SELECT unnest(fact('too few events', 0, flex_fit(ts))) FROM hawkes WHERE i < 6;
SELECT unnest(fact('no rows', 0, flex_fit(ts))) FROM hawkes WHERE i < 0;
SELECT unnest(fact('evenly spaced', 0, hawkes_fit(i).status)) FROM range(100) r(i);
SELECT unnest(fact('Poisson', 0, hawkes_fit(ts).status)) FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, n := 1000);

SELECT unnest(fact('two types', search(), hawkes_fit_multi(ts, type))) FROM two_types;
SELECT unnest(fact('two types, ' || dist, search(), flex_fit_multi(ts, type, dist)))
FROM two_types, unnest(['gamma', 'weibull', 'lognormal']) AS laws(dist) GROUP BY dist ORDER BY dist;
SELECT unnest(fact('two types, symmetric', search(), flex_fit_multi(ts, type = 1, {structure: 'symmetric'}))) FROM two_types;
SELECT unnest(fact('two types, fix', search(), flex_fit_multi(ts, type, {fix: {alpha_2_2: 0}, se: 'robust'}))) FROM two_types;
SELECT unnest(fact('three types', search(), hawkes_fit_multi(ts, type))) FROM three_types;

SELECT unnest(fact('hawkes_vol', search(), hawkes_vol(ts, price))) FROM quotes;
SELECT unnest(fact('hawkes_vol, full', search(), hawkes_vol(ts, price, {dt: 0, structure: 'full', horizon: 60}))) FROM quotes;
SELECT unnest(fact('flex_diagnose', 5 * search(), flex_diagnose(ts))) FROM flexible;
CREATE TABLE simulated AS SELECT flex_vol(ts, price, {dt: 0, horizon: 60}) AS v FROM quotes;
SELECT unnest(fact('flex_vol, its fit', search(), v.fit)) FROM simulated;
SELECT unnest(fact('flex_vol', monte_carlo(), [v.vol, v.horizon])) FROM simulated;
