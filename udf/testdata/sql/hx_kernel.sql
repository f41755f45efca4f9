SELECT near(hx_kernel(two_sided(), 0.1, 'buy', 'buy'), 3 * exp(-1) + 0.1 * exp(-0.05)), near(hx_kernel(one_model(), 2), 0.5 * exp(-1.6));
--> true | true

-- Omori's kernel holds over twelve decades, however heavy its tail.
SELECT bool_and(near(hx_kernel({baseline: [{outside: 1}], kernel: 'omori', params: {c: 0.01, p: p}, links: [{weight: 3}]}, t), 3 * pow(1 + t / 0.01, -p), 1e-5))
FROM (VALUES (0.3), (1), (1.2), (3)) AS powers(p), (SELECT pow(10, k) AS t FROM range(-5, 7) AS r(k));
--> true

SELECT hx_kernel(one_model(), NULL);
--> NULL
SELECT hx_kernel(two_sided(), 1);
--! give source and target
