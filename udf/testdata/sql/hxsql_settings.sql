-- The budget belongs to the process, so Go tests set it, one at a time.
SET threads = 3;
SELECT threads, memory_budget > memory_used FROM hxsql_settings();
--> 3 | true

CALL hxsql_settings(memory_budget := 'plenty');
--! memory_budget: give a positive number of bytes, a size such as '4GB', or 'default'
CALL hxsql_settings(memory_budget := 0);
--! memory_budget: give a positive number
