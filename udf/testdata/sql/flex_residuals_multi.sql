SELECT count(*) FILTER (n = expected('two_types.type_2_residuals') AND near(total, expected('two_types.type_2_sum_exp_residual.' || dist)))
FROM (
  SELECT dist, count(r.exp_residual) AS n, sum(r.exp_residual) AS total
  FROM (SELECT dist, unnest(flex_residuals_multi(ts, type, two_model(dist, params))) AS r FROM two_types, laws GROUP BY dist)
  WHERE r.type = 2 GROUP BY dist
);
--> 5

-- Each row joins back on ts and type.
SELECT count(*) FROM two_types
JOIN (SELECT unnest(flex_residuals_multi(ts, type), recursive := true) FROM two_types) USING (ts, type) WHERE exp_residual > 0;
--> 598

SELECT typeof(r[1].ts), list_sort(list_distinct([x.type FOR x IN r])), struct_keys(r[1])
FROM (SELECT flex_residuals_multi(to_timestamp(ts), if(type = 1, 'a buy at the ask', 'sell')) AS r FROM two_types);
--> TIMESTAMP WITH TIME ZONE | [a buy at the ask, sell] | [ts, type, tau, psi, intensity, residual, exp_residual]
