SELECT count(*) FILTER (near(l, expected('two_types.loglik.' || dist)))
FROM (SELECT dist, flex_loglik_multi(ts, type, two_model(dist, params)) AS l FROM two_types, laws GROUP BY dist);
--> 5

-- A model without types takes the sorted labels; one with types takes them by name.
SELECT near(flex_loglik_multi(ts, if(type = 1, 'a', 'b'), two_model()), expected('two_types.loglik.exp')),
  near(flex_loglik_multi(ts, if(type = 1, 'b', 'a'), struct_insert(two_model(), types := ['b', 'a'])), expected('two_types.loglik.exp'))
FROM two_types;
--> true | true

-- So a group may lack a type: here rate 2 fires once, and rates 1 and 2 survive a second.
SELECT near(flex_loglik_multi(ts, 'y', {mu: [1, 2], alpha: [[0, 0], [0, 0]], beta: [1, 1], types: ['x', 'y']}), ln(2) - 3) FROM (VALUES (0), (1)) AS t(ts);
--> true

SELECT flex_loglik_multi(ts, 1, two_model()) FROM two_types;
--! the model has 2 types and a group has 1
SELECT flex_loglik_multi(ts, type, struct_insert(two_model(), types := [1, 3])) FROM two_types;
--! type 2 is not among the model's types, 1, 3
SELECT flex_loglik_multi(ts, type, struct_insert(two_model(), types := [1, 1])) FROM two_types;
--! repeats a type
SELECT flex_loglik_multi(ts, type, one_model()) FROM two_types;
--! model has one type
SELECT flex_loglik_multi(ts, type, {mu: [1, 1], alpha: [[0.1, 0.1], [0.1]], beta: [1, 1]}) FROM two_types;
--! alpha
