CREATE TABLE q AS FROM (VALUES (0.0, 100), (0.2, 101), (1.0, 102), (1.1, 103), (1.9, 102), (2.5, 101), (2.7, NULL)) AS t(ts, price);

-- Intervals are closed on the right, and a move that is undone within one is no event.
SELECT unnest(sparse_sample(ts::DOUBLE, price, 1), recursive := true) FROM q;
--> 1.0 | 102.0 | 2.0 | 1
--> 2.5 | 101.0 | -1.0 | -1

SELECT [m.jump FOR m IN sparse_sample(ts, price, 0)], sparse_sample(ts, price, INTERVAL 1 SECOND) = sparse_sample(ts, price, {dt: 1}),
  [m.ts FOR m IN sparse_sample((ts * 1000)::INT, price, {dt: 1, unit: 'ms'})]
FROM q;
--> [1.0, 1.0, 1.0, -1.0, -1.0] | true | [1000, 2500]

-- Rows of one instant are the last by seq, or else their lower median.
CREATE TABLE burst AS FROM (VALUES (0, 10, 1), (1, 14, 2), (1, 12, 3), (1, 13, 4), (1, 11, 5)) AS t(ts, price, id);
SELECT sparse_sample(ts, price, 0)[1].price, sparse_sample(ts, price, {dt: 0, seq: id})[1].price, sparse_sample(ts, price, {dt: 0, seq: -id / 2})[1].price FROM burst;
--> 12.0 | 11.0 | 14.0

-- Each session has its own baseline.
SELECT [m.jump FOR m IN sparse_sample(ts, price, {dt: 0, session: day})] FROM (VALUES (1, 0, 10), (1, 1, 11), (2, 0, 50), (2, 1, 48)) AS t(day, ts, price);
--> [1.0, -2.0]

SELECT sparse_sample(ts, price, {seq: id}) FROM burst;
--! the option dt is required
SELECT sparse_sample(ts, price, -1) FROM burst;
--! dt must be an INTERVAL or a number of seconds that is not negative
SELECT sparse_sample(ts, price::VARCHAR, 1) FROM burst;
--! price must be a number, not VARCHAR
SELECT sparse_sample(ts, price / 0, 1) FROM burst;
--! price
SELECT sparse_sample(ts, price, {dt: 0, seq: nullif(id, 3)}) FROM burst;
--! seq is NULL in some rows
