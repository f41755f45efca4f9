SELECT f.n, f.types, f.dist, len(f.mu), len(f.alpha[2]), len(f.excitation), f.loglik >= expected('two_types.loglik.exp')
FROM (SELECT hawkes_fit_multi(ts, type) AS f FROM two_types);
--> 600 | [1, 2] | exp | 2 | 2 | 2 | true

-- alpha[i][j] is what type j adds to type i.
SELECT f.status, f.alpha[1][2].round(1), f.alpha[2][1].round(1)
FROM (SELECT hawkes_fit_multi(ts, type) AS f FROM flex_simulate({mu: [1, 1], alpha: [[0.2, 0.6], [0.1, 0.2]], beta: [1, 1]}, n := 100000));
--> ok | 0.6 | 0.1

SELECT f.alpha[1][1] = f.alpha[2][2], f.alpha[1][2] = f.alpha[2][1], f.beta[1] = f.beta[2]
FROM (SELECT hawkes_fit_multi(ts, type, {structure: 'symmetric'}) AS f FROM two_types);
--> true | true | false

-- One type is the plain model.
SELECT near(hawkes_fit_multi(ts, 'x').loglik, hawkes_fit(ts).loglik, 1e-8) FROM one_type;
--> true

SELECT hawkes_fit_multi(ts, type, {kernel: 'power'}) FROM two_types;
--! there is no option "kernel" here
