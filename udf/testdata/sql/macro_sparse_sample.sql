CREATE TABLE q AS FROM (VALUES ('A', 1, 0.0, 10, 1), ('A', 1, 0.7, 11, 2), ('B', 1, 0.1, 50, 3), ('B', 1, 0.9, 47, 4), ('B', 1, 0.9, 48, 5)) AS t(sym, day, t, mid, id);

SELECT sym, ts, typeof(ts), price, jump, side FROM sparse_sample(q, t, mid, 0.5, per := sym) ORDER BY sym;
--> A | 0.7 | DECIMAL(2,1) | 11.0 | 1.0 | 1
--> B | 0.9 | DECIMAL(2,1) | 47.0 | -3.0 | -1

-- Without per there is no such column.
WITH b AS (FROM q WHERE sym = 'B') FROM sparse_sample(b, t, mid * 2, {dt: 0, seq: id});
--> 0.9 | 96.0 | -4.0 | -1

FROM sparse_sample('q', t, mid, 0.5, per := COLUMNS('sym|day')) WHERE sym = 'A' AND day = 1;
--> A | 1 | 0.7 | 11.0 | 1.0 | 1

-- The interval may be named.
WITH prices(ts, price) AS (VALUES (0.1, 1), (0.2, 2), (0.3, 4)) SELECT jump FROM sparse_sample(prices, ts, price, dt := 0.5);
--> 3.0
