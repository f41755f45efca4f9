package container

import (
	"errors"
	"io"
	"os"
	"strconv"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/arrio"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/hxsql/hxsql/internal/textfile"
)

// arrowFile reads Arrow's file format, which is also Feather's.
func arrowFile(path string) ([]Member, error) {
	return arrowMember(path, checkFooter, func(file *os.File, o ipc.Option) (arrio.Reader, error) { return ipc.NewFileReader(file, o) })
}

// arrowStream reads Arrow's stream format.
func arrowStream(path string) ([]Member, error) {
	return arrowMember(path, checkStream, func(file *os.File, o ipc.Option) (arrio.Reader, error) { return ipc.NewReader(file, o) })
}

func arrowMember(path string, check func(io.ReaderAt, int64) error, open func(*os.File, ipc.Option) (arrio.Reader, error)) ([]Member, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	return []Member{{Input: textfile.Input{Name: path, Open: asText(func(write func([]string) error) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := check(file, info.Size()); err != nil {
			return err
		}
		batches, err := open(file, ipc.WithAllocator(boundedAllocator{memory.NewGoAllocator(), uint64(info.Size())}))
		if err != nil {
			return err
		}
		return writeBatches(batches, write)
	})}}}, nil
}

// A boundedAllocator refuses a buffer that a sound file of its size would not ask for.
type boundedAllocator struct {
	memory.Allocator
	packed uint64
}

func (a boundedAllocator) Allocate(size int) []byte { return a.Reallocate(size, nil) }

func (a boundedAllocator) Reallocate(size int, b []byte) []byte {
	if err := checkUnpacked(uint64(size), a.packed); err != nil {
		panic(err) // the interface has no other way, and the library recovers
	}
	return a.Allocator.Reallocate(size, b)
}

func writeBatches(batches arrio.Reader, write func([]string) error) error {
	for first := true; ; first = false {
		batch, err := batches.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		var names []string
		var columns []func(int) string
		for i, column := range batch.Columns() {
			names, columns = flattenColumn(batch.ColumnName(i), column, names, columns)
		}
		if first {
			if err := write(names); err != nil {
				return err
			}
		}
		cells := make([]string, len(columns))
		for row := 0; row < int(batch.NumRows()) && len(cells) > 0; row++ {
			for i, spell := range columns {
				cells[i] = spell(row)
			}
			if err := write(cells); err != nil {
				return err
			}
		}
	}
}

// flattenColumn appends a column's name and speller, or those of a struct's fields.
func flattenColumn(name string, column arrow.Array, names []string, spellers []func(int) string) ([]string, []func(int) string) {
	if fields, ok := column.(*array.Struct); ok {
		for i, field := range fields.DataType().(*arrow.StructType).Fields() {
			names, spellers = flattenColumn(name+"."+field.Name, fields.Field(i), names, spellers)
		}
		return names, spellers
	}
	spell := speller(column)
	return append(names, name), append(spellers, func(row int) string {
		if column.IsNull(row) {
			return ""
		}
		return spell(row)
	})
}

// speller writes a column's values with all of their digits. Only a time that has a zone gets a Z.
func speller(column arrow.Array) func(row int) string {
	switch c := column.(type) {
	case *array.Timestamp:
		kind, layout := c.DataType().(*arrow.TimestampType), "2006-01-02 15:04:05.999999999"
		if kind.TimeZone != "" {
			layout += "Z"
		}
		return func(row int) string { return c.Value(row).ToTime(kind.Unit).Format(layout) }
	case *array.Duration:
		const day = 24 * time.Hour
		unit := c.DataType().(*arrow.DurationType).Unit.Multiplier()
		return func(row int) string {
			span := time.Duration(c.Value(row)) * unit
			if span < 0 {
				return span.String()
			}
			return strconv.Itoa(int(span/day)) + time.Time{}.Add(span%day).Format("D15:04:05.000000000")
		}
	case *array.Float64:
		return func(row int) string { return withPoint(c.Value(row), 64) }
	case *array.Float32:
		return func(row int) string { return withPoint(float64(c.Value(row)), 32) }
	case *array.Decimal128:
		scale := c.DataType().(*arrow.Decimal128Type).Scale
		return func(row int) string { return c.Value(row).ToString(scale) }
	}
	return column.ValueStr
}

// withPoint writes a whole number so that its column is not taken for one of integers.
func withPoint(v float64, bits int) string {
	if v == float64(int64(v)) {
		return strconv.FormatFloat(v, 'f', 1, bits)
	}
	return strconv.FormatFloat(v, 'f', -1, bits)
}
