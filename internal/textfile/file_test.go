package textfile

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// The ways of saving a file are tested through SQL, in package ticks.

func TestSplitReadsWhatEncodingCSVWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "é", `"`, ",", "b\nb", "b b", ";"}
	for range 2000 {
		want := make([]string, 2+random.IntN(3))
		for i := range want {
			for range random.IntN(4) {
				want[i] += pieces[random.IntN(len(pieces))]
			}
		}
		var text strings.Builder
		hxtest.Must(t, csv.NewWriter(&text).WriteAll([][]string{want}))
		got, rest, _ := delimiter(',').split(text.String()+"next", nil)
		if !slices.Equal(got, want) || rest != "next" {
			t.Fatalf("%q: got %q and then %q", text.String(), got, rest)
		}
		for cut := range text.Len() {
			if n := delimiter(',').whole(text.String()[:cut]); n != 0 {
				t.Fatalf("%q: %d bytes taken for a whole record", text.String()[:cut], n)
			}
		}
	}
}

// FuzzFile checks that any bytes give an error or a table whose rows all have its width.
func FuzzFile(f *testing.F) {
	for _, content := range []string{"title\n\nt;p\n1,5;\"a\"\"\"\r\n", "# x\n[{\"t\": NaN, \"a\": {\"b\": [1]}},\n{", "\xff\xfet\x00\n\x001\x00", "1,2,\n3,4,"} {
		f.Add([]byte(content))
	}
	for _, content := range []string{
		"t p\n2024-01-31 09:30:00  \"a b\"\n", "t,a,b\n1,x\n2,x\n3,x,y,z\n4,x,y,z\nEND", "17 {\"d\": [{\"t\": 1}, {\"t\": 2}]}\n18 {}",
		`{"r": {"a": [[1, 2], [3]], "b": "]"}}`, "[[\"t\"], [1]]\n[[2]]", `{"t": [1, 2], "p": [3, 4]}`,
	} {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		in := Input{"file", func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }}
		file, err := Sniff(in, Options{SampleRows: 10, Ragged: len(content)%2 == 0})
		if err != nil {
			return
		}
		for block, err := range file.Blocks() {
			for !errors.Is(err, io.EOF) && block != nil {
				var cells []string
				if cells, err = block.Next(); err == nil && len(cells) != len(file.Names) {
					t.Fatalf("the row %q under the names %q", cells, file.Names)
				}
			}
		}
	})
}
