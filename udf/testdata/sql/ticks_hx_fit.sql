-- hx_fit gives real trades a branching ratio that holds from day to day, with or without their thin hours.
CREATE MACRO file(name) AS getvariable('ticks') || '/' || name;
CREATE TABLE instants AS
SELECT sym, day, ts, sum(size) AS size, ts::TIME >= '09:30' AND ts::TIME < '16:00' AS trading FROM read_parquet(file('us_trades.parquet')) GROUP BY ALL;
CREATE TABLE fits AS
SELECT sym, day, hx_fit(ts) FILTER (trading) AS f, hx_fit(ts, {mark: ln(size)}) FILTER (trading) AS marked, hx_fit(ts) AS whole FROM instants GROUP BY sym, day;

SELECT count(*) FILTER (f.status = 'ok' AND f.message IS NULL), max(f.ks) <= 0.02, max(marked.ks) <= 0.012, max(abs(whole.branching - f.branching)) <= 0.04 FROM fits;
--> 15 | true | true | true
SELECT bool_and(ever <= 0.15), bool_and(soon <= 0.12)
FROM (SELECT max(f.branching) - min(f.branching) AS ever, max(hx_branching(f, 1)) - min(hx_branching(f, 1)) AS soon FROM fits GROUP BY sym);
--> true | true

-- A mixture fits the changes of a mid-price closely, and hardly moves the branching ratio.
CREATE TABLE mids AS
SELECT row_number() OVER () AS id, m.column0::DECIMAL(18, 9) AS ts, (b.column0 + b.column2) / 2e4 AS mid
FROM read_csv(file('AMZN_2012-06-21_34200000_57600000_message_1.csv'), header = false, all_varchar = true) AS m
POSITIONAL JOIN read_csv(file('AMZN_2012-06-21_34200000_57600000_orderbook_1.csv'), header = false) AS b;
SELECT mixed.status, mixed.loglik >= 42200, mixed.ks <= 0.015, abs(mixed.branching - plain.branching) <= 0.1
FROM (SELECT hx_fit(ts, 'mixture') AS mixed, hx_fit(ts) AS plain
      FROM (SELECT unnest(sparse_sample(ts, mid, {dt: 0, seq: id}), recursive := true) FROM mids));
--> ok | true | true | true
