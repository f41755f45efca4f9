-- Keys and values ignore letter case, and come as a struct, a map or JSON.
SELECT len(list_distinct([
  flex_fit(ts, 'weibull'), flex_fit(ts, 'WeiBull'), flex_fit(ts, {DIST: 'WEIBULL'}), flex_fit(ts, MAP {'dist': 'weibull'}),
  flex_fit(ts, '{"dist": "weibull"}'), flex_fit(ts, {dist: 'weibull'::ENUM ('exp', 'weibull')})
])) FROM one_type;
--> 1

-- An option that is NULL keeps its default. NULL opts give NULL.
SELECT flex_fit(ts, {dist: NULL, session: NULL}) = flex_fit(ts), flex_fit(ts, {}) = flex_fit(ts), flex_fit(ts, NULL) FROM one_type;
--> true | true | NULL

-- Options may differ between groups, but not within one.
SELECT sym, flex_fit(ts, {dist: if(sym = 'A', 'exp', 'lognormal')}).dist FROM (FROM ticks ORDER BY i) GROUP BY sym ORDER BY sym;
--> A | exp
--> B | lognormal
--> C | lognormal
SELECT flex_fit(ts, {dist: if(sym = 'A', 'exp', 'gamma')}) FROM ticks;
--! the options differ between rows of one group
SELECT flex_fit(ts, {fix: MAP {'beta': if(i = 2999, 1, 2)}}) FROM ticks WHERE sym = 'A';
--! the options differ between rows of one group
SELECT flex_loglik_multi(ts, i % 2, m) FROM ticks
JOIN (SELECT k, {mu: [1, 1], alpha: [[0, 0], [0, k / 2]], beta: [1, 1]} AS m FROM range(2) AS r(k)) ON k = (i = 1500)::INT WHERE sym = 'A';
--! the options differ between rows of one group

-- A session may be of any plain type. NULL is a session too.
SELECT len(list_distinct([
  flex_fit(ts, {session: sym}), flex_fit(ts, {session: 'a rather long name, ' || sym}), flex_fit(ts, {session: ord(sym)}),
  flex_fit(ts, {session: ord(sym) / 7}), flex_fit(ts, {session: DATE '2024-01-01' + ord(sym)}),
  flex_fit(ts, {session: sym::ENUM ('C', 'B', 'A')}), flex_fit(ts, {session: nullif(sym, 'A')})
])) FROM ticks;
--> 1

-- A wrong call names the fault and the choices.
SELECT flex_fit(ts, {dsit: 'exp'}) FROM one_type;
--! flex_fit: there is no option "dsit" here; the options are dist, components, method
SELECT flex_fit(ts, 'cauchy') FROM one_type;
--! dist must be one of exp, gamma, weibull
--! not 'cauchy'
SELECT flex_fit(ts, 5) FROM one_type;
--! opts must be a struct of options
SELECT flex_fit(ts, '{dist: exp}') FROM one_type;
--! opts is not valid JSON
SELECT flex_fit(ts, MAP {'dist': 'exp', 'DIST': 'gamma'}) FROM one_type;
--! has dist twice
SELECT flex_fit(ts, {dist: 'mixture', components: 2.5}) FROM one_type;
--! components must be a positive whole number, not 2.5
SELECT flex_fit(ts, {fix: {gamma: 1}}) FROM one_type;
--! gamma
SELECT flex_fit(ts, {session: [1]}) FROM one_type;
--! session must be a number, a string, a boolean or a time, not INTEGER[]
SELECT flex_fit(ts, MAP {'session': 'day'}) FROM one_type;
--! session must be a column

-- It is wrong even when no group has events.
SELECT flex_fit(NULL::DOUBLE, 'cauchy');
--! not 'cauchy'

-- An option that would have no effect is never ignored.
SELECT flex_fit(ts, {seed: 1}) FROM one_type;
--! there is no option "seed" here
SELECT flex_fit(ts, {seq: ts}) FROM one_type;
--! there is no option "seq" here
SELECT flex_fit(ts, {components: 2}) FROM one_type;
--! components
SELECT flex_fit(ts, {scales: 2}) FROM one_type;
--! scales
SELECT flex_fit(ts, {method: 'gmm', dist: 'weibull'}) FROM one_type;
--! dist
SELECT flex_fit(ts, {model: one_model(), dist: 'gamma'}) FROM one_type;
--! dist has no use when a model is given

SELECT flex_fit(TIMESTAMP '2024-01-01 10:00', {start: TIME '09:30'});
--! fit ts::TIME
