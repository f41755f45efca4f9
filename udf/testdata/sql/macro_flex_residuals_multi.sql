SELECT count(*) FROM (
  FROM flex_residuals_multi(two_types, ts, type = 1, 'exp')
  INTERSECT SELECT unnest(flex_residuals_multi(ts, type = 1, 'exp'), recursive := true) FROM two_types
) WHERE exp_residual > 0;
--> 598

SELECT sym, count(exp_residual) FROM flex_residuals_multi(ticks, ts, i % 2, two_model(), per := sym) GROUP BY sym ORDER BY sym LIMIT 1;
--> A | 2998
