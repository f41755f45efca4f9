package dist

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"maps"
	"testing"
	"testing/fstest"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// The whole archive is built, checked and run by the example in docs/install.md.
func TestManualIsPackedWithoutTests(t *testing.T) {
	members, err := manual(fstest.MapFS{
		"LICENSE": {}, "README.md": {}, "go.mod": {}, "docs/a.md": {}, "docs/doc.go": {},
		"examples/embed/main.go": {}, "examples/embed/main_test.go": {}, "examples/run.sh": {},
	})
	hxtest.Must(t, err)
	packed, err := pack("top", members)
	hxtest.Must(t, err)

	unzipped, err := gzip.NewReader(bytes.NewReader(packed))
	hxtest.Must(t, err)
	modes := map[string]int64{}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		hxtest.Must(t, err)
		modes[header.Name] = header.Mode
	}
	want := map[string]int64{
		"top/LICENSE": 0o644, "top/README.md": 0o644, "top/docs/a.md": 0o644,
		"top/examples/embed/main.go": 0o644, "top/examples/run.sh": 0o755,
	}
	if !maps.Equal(modes, want) {
		t.Errorf("got %v, want %v", modes, want)
	}
}

func TestLicencesCoverWhatIsLinked(t *testing.T) {
	text, err := thirdPartyLicences(t.Context())
	hxtest.Must(t, err)
	for _, name := range []string{"go.duckdb.org/libduckdb/", "github.com/duckdb/duckdb-go/v2@", "gonum.org/v1/gonum@"} {
		if !bytes.Contains(text, []byte("==== "+name)) {
			t.Errorf("no licence of %s", name)
		}
	}
}
