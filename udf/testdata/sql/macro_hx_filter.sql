SELECT count(*) FROM (FROM hx_filter(one_type, ts) INTERSECT SELECT unnest(hx_filter(ts), recursive := true) FROM one_type);
--> 500

SELECT count(*) FROM hx_filter(ticks, us, {model: one_model(), unit: 'us'}, per := sym) AS r JOIN ticks AS t ON r.sym = t.sym AND r.ts = t.us;
--> 9000

SELECT type, count(*) = (SELECT count(*) FROM two_types AS t WHERE t.type::VARCHAR = r.type)
FROM hx_filter(two_types, ts, {model: two_model(), type: type}) AS r GROUP BY type ORDER BY type;
--> 1 | true
--> 2 | true
