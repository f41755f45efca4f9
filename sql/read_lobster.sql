-- LOBSTER's two files have no header and pair by position: a row of the order
-- book is the book just after that row's message. Prices are in ten-thousandths
-- of a dollar, and an empty side of the book has the price 9999999999 or its negative.
-- A message of type 7 is a halt, and has a code in place of its price.
CREATE OR REPLACE TEMP MACRO read_lobster(message, orderbook) AS TABLE
WITH
messages AS (
    SELECT ordinality AS seq, #1::DECIMAL(18, 9) AS ts, #2::INTEGER AS type, #3::BIGINT AS order_id,
        #4::BIGINT AS size, #5::BIGINT AS price, #6::INTEGER AS direction
    FROM read_csv(message, header := false, delim := ',', all_varchar := true) WITH ORDINALITY
),
books AS (
    SELECT ordinality AS seq, nullif(#1::BIGINT, 9999999999) AS ask, #2::BIGINT AS ask_size,
        nullif(#3::BIGINT, -9999999999) AS bid, #4::BIGINT AS bid_size
    FROM read_csv(orderbook, header := false, delim := ',', all_varchar := true) WITH ORDINALITY
)
SELECT
    seq, ts, type, order_id, size, if(type = 7, NULL, price / 1e4) AS price, direction,
    bid / 1e4 AS bid, bid_size, ask / 1e4 AS ask, ask_size, (bid + ask) / 2e4 AS mid
FROM messages FULL JOIN books USING (seq)
WHERE CASE
    WHEN messages.seq IS NULL OR books.seq IS NULL
    THEN error('read_lobster: the two files differ in length; give the message and order book files of one day')
    ELSE true
END
ORDER BY seq;
