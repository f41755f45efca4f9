-- Of two quotes at one instant, seq tells sparse_sample which is the last.
COPY (VALUES (34200.1, 1, 7, 100, 500100, 1), (34200.2, 1, 8, 100, 500300, 1), (34200.2, 3, 8, 100, 500300, 1))
TO (getvariable('tmp') || '/message.csv') (FORMAT csv, HEADER false);
COPY (VALUES (500500, 200, 500100, 100), (500500, 200, 499900, 100), (500500, 200, 500300, 100))
TO (getvariable('tmp') || '/orderbook.csv') (FORMAT csv, HEADER false);
WITH book AS (FROM read_lobster(getvariable('tmp') || '/message.csv', getvariable('tmp') || '/orderbook.csv'))
SELECT ts::DOUBLE, price.round(4), side FROM sparse_sample(book, ts, mid, {dt: 0, seq: seq});
--> 34200.2 | 50.04 | 1
