-- The result type of every function, with its fields in order.

CREATE TABLE t(ts DOUBLE, stamp TIMESTAMP_NS, type INTEGER, price DOUBLE);
COPY (SELECT 1709544600123456789 AS timestamp, 10.5 AS price) TO 'trades.csv';
COPY (VALUES (34200.000000001, 1, 7, 100, 500100, 1)) TO 'message.csv' (HEADER false);
COPY (VALUES (500300, 200, 500100, 100)) TO 'orderbook.csv' (HEADER false);

CREATE MACRO columns_of(call, statement) AS TABLE
SELECT call AS name, list(column_name || ' ' || column_type) AS value FROM query('DESCRIBE ' || statement);
CREATE MACRO expression(call) AS TABLE FROM columns_of(call, 'SELECT ' || call || ' AS result FROM t');
CREATE MACRO relation(call) AS TABLE FROM columns_of('FROM ' || call, 'FROM ' || call);

FROM expression('hawkes_fit(ts)');
FROM expression('flex_fit(ts)');
FROM expression($$flex_loglik(ts, 'exp')$$);
FROM expression('flex_residuals(ts)');
FROM expression('flex_residuals(stamp)');
FROM expression('flex_residuals(ts::DECIMAL(12, 3))');
FROM expression('hawkes_fit_multi(ts, type)');
FROM expression('flex_fit_multi(ts, type)');
FROM expression('flex_fit_multi(ts, type::VARCHAR)');
FROM expression('flex_fit_multi(ts, type = 1)');
FROM expression('flex_fit_multi(ts, type::DOUBLE)');
FROM expression($$flex_loglik_multi(ts, type, 'exp')$$);
FROM expression('flex_residuals_multi(ts, type)');
FROM expression('flex_residuals_multi(stamp, type::VARCHAR)');
FROM expression('flex_diagnose(ts)');
FROM expression('flex_forecast(ts)');
FROM expression('fhs_simulate(ts)');
FROM expression('sparse_sample(ts, price, 1)');
FROM expression('sparse_sample(stamp, price, 1)');
FROM expression('hawkes_vol(ts, price)');
FROM expression('flex_vol(ts, price)');
FROM expression('flex_simulate(two(), {n: 1})');
FROM expression($$flex_pdf({dist: 'exp'}, 1)$$);
FROM expression($$flex_cdf({dist: 'exp'}, 1)$$);
FROM expression($$flex_quantile({dist: 'exp'}, 0.5)$$);
FROM expression('flex_intensity({mu: 1, alpha: 0, beta: 1}, 1)');
FROM expression('hxsql_version()');

FROM relation('flex_simulate(two(), n := 1)');
FROM relation('flex_simulate(three(), n := 1)');
FROM relation('flex_residuals(t, ts)');
FROM relation($$flex_residuals(t, stamp, 'exp', per := type)$$);
FROM relation('flex_residuals_multi(t, ts, type)');
FROM relation('fhs_simulate(t, ts)');
FROM relation('sparse_sample(t, ts, price, 1)');
FROM relation('hxsql_functions()');
FROM relation('hxsql_settings()');
FROM relation($$read_ticks('trades.csv')$$);
FROM relation($$read_lobster('message.csv', 'orderbook.csv')$$);
