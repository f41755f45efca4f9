package udf

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/internal/ticks"
)

// The file readers are declared here, and not in the catalogue's own package,
// because planning needs the driver to look into Parquet files.
func init() {
	text := duck.Of(duck.Varchar)
	catalog.Add(
		catalog.Entry{
			Name: "read_ticks",
			Kind: catalog.Macro,
			Arguments: "files [, time :=, time_format :=, unit :=, tz :=, hours :=, date_order :=, decimal :=, encoding :=, " +
				"as_text :=, as_number :=, member :=, ragged :=, filename :=, ignore_errors :=]",
			Returns: "rows of ts, day and the files' own columns",
			Description: "Reads text, JSON, Parquet, Arrow, xlsx and zip files as `hxsql fit` does. `files` is a path, a glob or a list of them. " +
				"`ts` is the time, to the nanosecond: a `TIMESTAMP_NS`, or seconds if the files give no date. " +
				"`tz` gives local times, and `hours`, such as `'09:30-16:00'`, keeps a session. " +
				"The other named arguments settle what a file leaves open; an error says when one is needed.",
			Example: "COPY (SELECT 1709544600123456789 AS timestamp, 10.5 AS price) TO 'trades.csv';\n" +
				"SELECT ts, day, price FROM read_ticks('trades.csv')",
		},
		catalog.Entry{
			Name:      "read_lobster",
			Kind:      catalog.Macro,
			Arguments: "message, orderbook",
			Returns:   "rows of seq, ts, type, order_id, size, price, direction, bid, bid_size, ask, ask_size, mid",
			Description: "Reads a LOBSTER message file with the best quotes of its order book file. " +
				"`seq` is the row's position, `ts` counts seconds after midnight, and prices are in dollars.",
			Example: "COPY (VALUES (34200.000000001, 1, 7, 100, 500100, 1)) TO 'message.csv' (HEADER false);\n" +
				"COPY (VALUES (500300, 200, 500100, 100)) TO 'orderbook.csv' (HEADER false);\n" +
				"SELECT ts, bid, ask, mid FROM read_lobster('message.csv', 'orderbook.csv')",
		},
		catalog.Entry{Name: "hxsql_plan_ticks", Kind: catalog.Scalar, Hidden: true, Code: duck.Function{
			Scalars: []duck.Scalar{{Params: []*duck.Type{text}, Result: text, Run: planTicks}},
		}},
		catalog.Entry{Name: ticks.ParseFunction, Kind: catalog.Scalar, Hidden: true, Code: duck.Function{
			Scalars: []duck.Scalar{{Params: []*duck.Type{text, text}, Result: duck.Of(duck.BigInt), Run: parseTimes}},
		}},
		catalog.Entry{Name: ticks.LocalFunction, Kind: catalog.Scalar, Hidden: true, Code: duck.Function{
			Scalars: []duck.Scalar{{Params: []*duck.Type{duck.Of(duck.BigInt), text}, Result: duck.Of(duck.BigInt), Run: localTimes}},
		}},
		catalog.Entry{Name: ticks.ScanFunction, Kind: catalog.Table, Hidden: true, Code: duck.Function{
			Table: &duck.Table{Positional: 1, Bind: bindText},
		}},
	)
}

// planTicks turns the options of read_ticks into its query.
func planTicks(call duck.Call, args []*duck.Vector, n int, out *duck.Vector) error {
	for row := range n {
		if args[0].Null(row) {
			out.SetNull(row)
			continue
		}
		options, err := ticks.ParseOptions(string(args[0].Bytes(row)))
		if err != nil {
			return err
		}
		options.Permit = call.Permit
		source, err := ticks.Plan(call.Context(), options)
		if err != nil {
			return err
		}
		out.SetText(row, source.SQL)
	}
	return nil
}

func parseTimes(_ duck.Call, args []*duck.Vector, n int, out *duck.Vector) error {
	return eachPrepared(args, n, out, ticks.TimeParser, func(parse func(string) (int64, bool, error), row int) (int64, bool, error) {
		return parse(string(args[0].Bytes(row)))
	})
}

func localTimes(_ duck.Call, args []*duck.Vector, n int, out *duck.Vector) error {
	instants, err := args[0].Integers(0, n, make([]int64, n))
	if err != nil {
		return err
	}
	return eachPrepared(args, n, out, ticks.Localiser, func(localise func(int64) int64, row int) (int64, bool, error) {
		return localise(instants[row]), true, nil
	})
}

// eachPrepared runs a function of a value and of a text that seldom changes, which is prepared when it does.
func eachPrepared[F any](args []*duck.Vector, n int, out *duck.Vector, prepare func(string) (F, error), apply func(F, int) (int64, bool, error)) (err error) {
	var prepared F
	var text []byte
	for row := range n {
		if args[0].Null(row) || args[1].Null(row) {
			out.SetNull(row)
			continue
		}
		if text == nil || !bytes.Equal(text, args[1].Bytes(row)) {
			text = args[1].Bytes(row)
			if prepared, err = prepare(string(text)); err != nil {
				return err
			}
		}
		switch nanos, ok, err := apply(prepared, row); {
		case err != nil:
			return err
		case ok:
			out.SetInteger(row, nanos)
		default:
			out.SetNull(row)
		}
	}
	return nil
}

var kindTypes = map[ticks.Kind]duck.ID{
	ticks.Text: duck.Varchar, ticks.Real: duck.Double, ticks.Integer: duck.BigInt, ticks.Date: duck.Date, ticks.Timestamp: duck.TimestampNS,
}

// bindText serves text files as a table function.
func bindText(args duck.TableArgs) (duck.Source, error) {
	text, _ := args.Positional[0].(string)
	options, err := ticks.ParseOptions(text)
	if err != nil {
		return duck.Source{}, err
	}
	options.Permit = args.Permit
	table, err := ticks.OpenTable(context.Background(), options)
	if err != nil {
		return duck.Source{}, err
	}
	fields := make([]duck.Field, len(table.Columns))
	for i, column := range table.Columns {
		fields[i] = duck.Field{Name: column.Name, Type: duck.Of(kindTypes[column.Kind])}
	}
	return duck.Columnar(fields, func(wanted []int) (duck.Scan, error) {
		scan := table.Scan(wanted, args.Threads)
		return duck.Scan{Close: scan.Close, Next: func(out []*duck.Vector) (int, error) {
			batch, err := scan.Next()
			if errors.Is(err, io.EOF) {
				return 0, nil
			}
			for i, vector := range batch.Vectors {
				copyVector(out[i], vector)
			}
			return batch.Rows, err
		}}, nil
	}), nil
}

func copyVector(out *duck.Vector, v ticks.Vector) {
	for row, x := range v.Texts {
		out.SetText(row, x)
	}
	for row, x := range v.Floats {
		out.SetFloat(row, x)
	}
	for row, x := range v.Ints {
		out.SetInteger(row, x)
	}
	for _, row := range v.Nulls {
		out.SetNull(row)
	}
}
