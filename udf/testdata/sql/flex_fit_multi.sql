SELECT count(*) FILTER (f.dist = dist AND f.loglik >= expected('two_types.loglik.' || dist))
FROM (SELECT dist, flex_fit_multi(ts, type, dist) AS f FROM two_types, laws GROUP BY dist);
--> 5

-- Types may be integers, other numbers, strings, enums or booleans. They come back sorted.
SELECT flex_fit_multi(ts, (type * 8 - 6)::TINYINT).types, flex_fit_multi(ts, type / 4).types, flex_fit_multi(ts, (type * 8 - 6)::VARCHAR).types,
  flex_fit_multi(ts, if(type = 1, 'up', 'down')::ENUM ('up', 'down')).types, flex_fit_multi(ts, type = 1).types
FROM two_types;
--> [2, 10] | [0.25, 0.5] | [10, 2] | [down, up] | [false, true]
SELECT flex_fit_multi(ts, type).alpha = flex_fit_multi(ts, if(type = 1, 'a', 'b')).alpha FROM two_types;
--> true

-- Rows without a type are skipped, and a type outside the window does not count.
SELECT flex_fit_multi(ts, nullif(type, 2)).n = count(*) FILTER (type = 1), flex_fit_multi(ts, if(ts < 10, 3, type), {start: 10}).types FROM two_types;
--> true | [1, 2]

SELECT f.beta[2], 'beta_2' IN map_keys(f.se), 'alpha_1_2' IN map_keys(f.se) FROM (SELECT flex_fit_multi(ts, type, {fix: {beta_2: 1.2}}) AS f FROM two_types);
--> 1.2 | false | true

SELECT f.status, f.types, f.mu FROM (SELECT flex_fit_multi(ts, type) AS f FROM (VALUES (1, 'b'), (2, 'a')) AS t(ts, type));
--> too_few_events | [a, b] | NULL

SELECT flex_fit_multi(ts, i % 257) FROM ticks;
--! type has 257 values in one group, and the most is 256
