package container

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// Archives and workbooks are tested through SQL, in package ticks.

// texts returns the start of each member of a file with the content.
func texts(t *testing.T, path string, content []byte) (all string, err error) {
	t.Helper()
	hxtest.Must(t, os.WriteFile(path, content, 0o600))
	members, err := Members(path, "")
	for _, m := range members {
		r, err := m.Open()
		if err != nil {
			return all, err
		}
		text, err := io.ReadAll(io.LimitReader(r, 1<<20))
		if all += string(text); r.Close() != nil || err != nil {
			return all, err
		}
	}
	return all, err
}

func arrowStreamOfEachType(tb testing.TB) []byte {
	tb.Helper()
	var fields []arrow.Field
	for i, kind := range []arrow.DataType{
		arrow.FixedWidthTypes.Timestamp_ns, &arrow.TimestampType{Unit: arrow.Millisecond}, arrow.FixedWidthTypes.Date32, arrow.FixedWidthTypes.Time64ns,
		arrow.FixedWidthTypes.Duration_ms, arrow.PrimitiveTypes.Float64, &arrow.Decimal128Type{Precision: 20, Scale: 9},
		&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: arrow.BinaryTypes.String},
		arrow.StructOf(arrow.Field{Name: "x", Type: arrow.PrimitiveTypes.Int64, Nullable: true}),
	} {
		fields = append(fields, arrow.Field{Name: string(rune('a' + i)), Type: kind, Nullable: true})
	}
	batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, arrow.NewSchema(fields, nil), bytes.NewBufferString(`[
		{"a": "2024-01-31T09:30:00.000000001Z", "b": "2024-01-31 09:30:00.5", "c": "2024-01-31", "d": "09:30:00.000000001", "e": 90000001,
		 "f": 2, "g": "1706693400.000000001", "h": "A,B", "i": {"x": 7}}, {}]`))
	hxtest.Must(tb, err)
	var b bytes.Buffer
	w := ipc.NewWriter(&b, ipc.WithSchema(batch.Schema()), ipc.WithZstd())
	hxtest.Must(tb, w.Write(batch))
	hxtest.Must(tb, w.Close())
	return b.Bytes()
}

func TestArrowKeepsEveryDigit(t *testing.T) {
	const want = "\ufeffa,b,c,d,e,f,g,h,i.x\n2024-01-31 09:30:00.000000001Z,2024-01-31 09:30:00.5,2024-01-31,09:30:00.000000001," +
		"1D01:00:00.001000000,2.0,1706693400.000000001,\"A,B\",7\n,,,,,,,,\n"
	if got, err := texts(t, filepath.Join(t.TempDir(), "file"), arrowStreamOfEachType(t)); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

// A count that is far too large would end the process for want of memory.
func TestArrowWithAnyByteOfItsSchemaDamaged(t *testing.T) {
	feather, err := os.ReadFile(filepath.Join(hxtest.Root(t), "testdata/vendors/arrow.feather"))
	hxtest.Must(t, err)
	path, refused := filepath.Join(t.TempDir(), "file"), 0
	for _, content := range [][]byte{feather, arrowStreamOfEachType(t)} {
		const schemaBytes = 300
		first := 8
		if bytes.HasPrefix(content, []byte("ARROW1")) {
			first = len(content) - schemaBytes
		}
		for i := first; i < first+schemaBytes; i++ {
			damaged := bytes.Clone(content)
			damaged[i] = 0x7f
			if _, err := texts(t, path, damaged); errors.Is(err, errMetadata) {
				refused++
			}
		}
	}
	if refused == 0 {
		t.Error("no count was found too large")
	}
}

// FuzzMembers checks that no bytes crash or hang the process, and that text passes through as it is.
func FuzzMembers(f *testing.F) {
	f.Add(arrowStreamOfEachType(f))
	for _, name := range []string{"arrow.feather", "excel.xlsx", "two_members.zip", "zone_name.csv"} {
		content, err := os.ReadFile(filepath.Join(hxtest.Root(f), "testdata/vendors", name))
		hxtest.Must(f, err)
		f.Add(content)
	}
	path := filepath.Join(f.TempDir(), "file")
	f.Fuzz(func(t *testing.T, content []byte) {
		if got, err := texts(t, path, content); bytes.HasPrefix(content, []byte("time")) && (err != nil || got != string(content)) {
			t.Errorf("got %q, %v", got, err)
		}
	})
}
