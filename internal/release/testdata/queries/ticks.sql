-- Writes the input of hxsql fit and hxsql batch.

CREATE TABLE ticks AS
SELECT if(i % 2000 < 1000, 'AAA', 'BBB') AS sym, DATE '2024-01-02' + (i // 2000)::INTEGER AS day,
       day + INTERVAL '09:30:00' + to_microseconds((ts * 1e6)::BIGINT) AS ts, price
FROM quotes WHERE i < 4000;
COPY ticks TO 'ticks' (FORMAT parquet, PARTITION_BY (sym, day));
COPY (SELECT sym, ts, price FROM ticks WHERE day = '2024-01-02') TO 'ticks.csv';
COPY (SELECT ts FROM series WHERE name = 'multiexp kernel' ORDER BY i) TO 'two_scales.csv';
