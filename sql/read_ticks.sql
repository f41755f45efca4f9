-- The query depends on the files, so a function writes it after a look at them.
CREATE OR REPLACE TEMP MACRO read_ticks(
    files, time := NULL, unit := NULL, date_order := NULL, decimal := NULL, encoding := NULL,
    as_text := NULL, as_number := NULL, filename := false, ignore_errors := false,
    time_format := NULL, tz := NULL, hours := NULL, member := NULL, ragged := false
) AS TABLE
FROM query(hxsql_plan_ticks(to_json({
    files: files, time: time, unit: unit, date_order: date_order, decimal: decimal, encoding: encoding,
    as_text: as_text, as_number: as_number, filename: filename, ignore_errors: ignore_errors,
    time_format: time_format, tz: tz, hours: hours, member: member, ragged: ragged
})::VARCHAR));
