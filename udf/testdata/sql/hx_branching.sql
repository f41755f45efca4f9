SELECT near(hx_branching(two_sided(), NULL), 0.5), near(hx_branching(two_sided(), 1), 0.5 - 0.3 * exp(-10) - 0.2 * exp(-0.5));
--> true | true
SELECT near(hx_branching(two_sided(), INTERVAL 2 SECONDS, 'buy', 'sell'), 0.4 * (1 - exp(-1))), hx_branching(two_sided(), NULL, 'sell', 'buy') = 0;
--> true | true

-- Marks are averaged over: a quarter lie at the second knot, and the rest halfway to it.
SELECT near(hx_branching({baseline: [{outside: 1}], rates: [1], mark_knots: [0, 2], marks: [{points: [1, 2], shares: [0.75, 0.25]}],
                          links: [{mark: 1, weight: 0.2}, {mark: 2, weight: 0.6}]}, NULL), 0.75 * 0.4 + 0.25 * 0.6);
--> true

-- Omori's kernel has a closed form.
CREATE MACRO omori(p) AS {baseline: [{outside: 1}], kernel: 'omori', params: {c: 0.01, p: p}, links: [{weight: 3}]};
SELECT near(hx_branching(omori(1.2), NULL), 0.15), near(hx_branching(omori(1.2), 1000), 0.15 * (1 - pow(100001, -0.2)), 1e-8), isinf(hx_branching(omori(0.9), NULL));
--> true | true | true

-- The paper's models will do, with types by position.
SELECT near(hx_branching(one_model(), NULL), 0.625), near(hx_branching(two_model(), NULL, 2, 1), 0.7 / 1.5);
--> true | true

SELECT hx_branching(NULL, 1), hx_branching(hx_fit(1), 1), hx_branching(two_sided(), 1, NULL, 'buy');
--> NULL | NULL | NULL
SELECT hx_branching(two_sided(), -1);
--! within must be an INTERVAL or a number of seconds that is not negative
SELECT hx_branching(two_sided(), 1, 'buy', 'hold');
--! type hold is not among the model's types, buy, sell
SELECT hx_branching(struct_update(two_sided(), rates := [1]), 1);
--! a link names a type, a mark's knot or a scale that the model does not have
SELECT hx_branching({mu: 1, alpha: 1, beta: 2, kernel: 'power', kernel_params: {k: 3}}, 1);
--! kernel 'power' is no sum of exponentials
