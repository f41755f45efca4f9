package ticks_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func TestLayouts(t *testing.T) {
	db := folder(t)
	const want = "2024-01-31 09:30:00.001|1.5; 2024-01-31 09:30:00.002|2.5; 2024-01-31 09:30:00.005|3.5"
	spell := strings.NewReplacer("@1", "1706693400001", "@2", "1706693400002", "@3", "1706693400005",
		"~1", "2024-01-31 09:30:00.001", "~2", "2024-01-31 09:30:00.002", "~3", "2024-01-31 09:30:00.005")
	for _, c := range []struct{ name, price, content string }{
		{"aligned spaces", "price", "# time   price  note\n  ~1    1.5  \"a b\"\n  ~2    2.5  c\n  ~3    3.5  d\n"},
		{"spaces and decimal commas", "price", "time price\n~1 1,5\n~2 2,5\n~3 3,5\n"},
		{"spaces before a zone", "column4", "2024-01-31 01:30:00.001 PM +0400 1.5\n2024-01-31 01:30:00.002 PM +0400 2.5\n2024-01-31 01:30:00.005 PM +0400 3.5\n"},
		{"year to second", "column6", "2024 1 31 9 30 0.001 1.5\n2024 1 31 9 30 0.002 2.5\n2024 1 31 9 30 0.005 3.5\n"},
		{"short rows", "price", "time,price,a,b\n~1,1.5\n~2,2.5,x,y\n~3,3.5,x\n"},
		{"long rows", "price", "time,price\n~1,1.5,7.5\n~2,2.5,8.5\n~3,3.5,9.5\n"},
		{"names of rows", "price", "time,price\n1,~1,1.5\n2,~2,2.5\n3,~3,3.5\n"},
		{"one name for two", "price", "stamp time,price\n2024-01-31,09:30:00.001,1.5\n2024-01-31,09:30:00.002,2.5\n2024-01-31,09:30:00.005,3.5\n"},
		{"trailer", "price", "time|price|a|b\n~1|1.5||\n~2|2.5||\n~3|3.5||\nEND|20240131|3\n"},
		{"a trailer like the title", "column1", "RH NEG  2024-01-31 005\n~1;1.5;1\n~2;2.5;1\n~3;3.5;1\nRT NEG  2024-01-31 005\n"},
		{"log", "p", "opened 17\n~1: {\"p\": 1.5}\n~2: {\"p\": 2.5}\n~3: {\"p\": 3.5}\n"},
		{"arrays", "column1", "[[@1, 1.5],\n [@2, 2.5]]\n[[@3, 3.5]]"},
		{"arrays with a header", "p", `[["time", "p"], [@1, 1.5], [@2, 2.5], [@3, 3.5]]`},
		{"lists of columns", "p", `{"s": "ok", "t": [@1, @2, @3], "p": [1.5, 2.5, 3.5]}`},
		{"pandas", "p", `{"t": {"0": @1, "1": @2, "2": @3}, "p": {"0": 1.5, "1": 2.5, "2": 3.5}}`},
		{"document", "p", "{\"errors\": [], \"r\": {\"s\": \"]\\\"\", \"x\": [\n{\"t\": @1, \"p\": 1.5},\n{\"t\": @2, \"p\": 2.5},\n{\"t\": @3, \"p\": 3.5}]}, \"next\": [1]}"},
		{"lists in lists", `"e.trades.p"`, `{"ts": @3, "e": [{"trades": [{"time": "~1", "p": 1.5}]}, {"trades": [{"time": "~2", "p": 2.5}]}]}` + "\n" +
			`{"ts": @3, "e": [{"trades": [{"time": "~3", "p": 3.5}]}]}`},
		{"a book is no list of events", "p",
			`{"E": @1, "p": 1.5, "b": [["1", "2"], ["3", "4"]]}` + "\n" + `{"E": @2, "p": 2.5, "b": []}` + "\n" + `{"E": @3, "p": 3.5, "b": [["1", "2"]]}`},
	} {
		t.Run(c.name, func(t *testing.T) {
			write(t, "a", spell.Replace(c.content))
			expect(t, db, "SELECT ts, "+c.price+" FROM read_ticks('a')", want)
		})
	}
}

func TestWholeNumbersNamedLikeAPriceKeepTheirDigits(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "time,Bid ID,ask ref,price\n1.5,0,6245081189407525023,7\n2.5,1,6245081189407525024,9223372036854775807\n")
	expect(t, db, `SELECT typeof("Bid ID"), "ask ref", price / 2 FROM read_ticks('a.csv') WHERE ts < 2`, "BIGINT|6245081189407525023|3.5")
	expect(t, db, `SELECT DISTINCT typeof(price) FROM read_ticks('a.csv')`, "DOUBLE")
}

func TestALastRowThatEndsLikeTheTitleIsARow(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "Symbol: IBM\ntime,sym,note\n1.5,IBM,a\n2.5,IBM,b\n3.5,IBM,\n")
	expect(t, db, "SELECT count(ts) FROM read_ticks('a.csv')", "3")
}

func TestCellsThatHaveSlippedAreNotRagged(t *testing.T) {
	db := folder(t)
	for _, content := range []string{
		"time,price,size\n1.5,999.75,5\n2.5,1,199.75,5\n3.5,1,200.25,5\n4.5,999.5,5\n5.5,999.5,5\n",
		"time,place,size\n1.5,Nome,5\n2.5,Beatty, Nevada,5\n3.5,Minto, Alaska,5\n4.5,Nome,5\n5.5,Nome,5\n",
		"time,side,size\n1.5,buy,5\n2.5,7\n3.5,8\n4.5,buy,5\n5.5,buy,5\n",
	} {
		write(t, "a.csv", content)
		expectError(t, db, "SELECT ts FROM read_ticks('a.csv')", "line 3: the table has 3 columns", "--ragged")
		expect(t, db, "SELECT count(ts) FROM read_ticks('a.csv', ragged := true)", "5")
	}
}

func TestALayoutThatIsNotUnderstoodIsNotToBeIgnored(t *testing.T) {
	db := folder(t)
	for content, want := range map[string]string{
		"time,price\n31 janv. 2024 09h30,1\n31 janv. 2024 09h31,1\n": "--time-format",
		"time,price\n09:30:00,50,01\n09:30:01,50,02\n":               "--ragged",
		`{"A": [{"t": 1.5}], "B": [{"t": 2.5}]}`:                     "the list A or B",
	} {
		write(t, "a.csv", content)
		if _, err := rows(db, "FROM read_ticks('a.csv')"); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "ignore") {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
	write(t, "a.json", `{"A": [{"t": 1.5}], "B": [{"t": 2.5}]}`)
	expect(t, db, "SELECT ts FROM read_ticks('a.json', time := 'B.t')", "2.5")
}

func TestJSONOfAnySize(t *testing.T) {
	db := folder(t)
	const n = 30_000
	list := func(format string) string {
		elements := make([]string, n)
		for i := range elements {
			elements[i] = fmt.Sprintf(format, 1706693400000+3*i)
		}
		return strings.Join(elements, ",")
	}
	objects := list(`{"t": %d, "c": [1, 2], "x": "]}"}`)
	for _, content := range []string{`{"results": [` + objects + `], "n": 1}`, "[" + list(`[%d, "]"]`) + "]", list(`{"data": [{"T": %d}]}`)} {
		write(t, "a.json", content)
		expect(t, db, "SELECT count(DISTINCT ts) FROM read_ticks('a.json') WHERE ts >= '2024-01-31 09:30'", fmt.Sprint(n))
	}
	write(t, "a.json", `{"A": [`+objects+`], "B": [`+objects+`]}`)
	expectError(t, db, "SELECT max(ts) FROM read_ticks('a.json')", "the list A or B")
	write(t, "a.json", `{"A": [`+objects)
	expectError(t, db, "SELECT max(ts) FROM read_ticks('a.json')", "cut short")
}

func TestNamesThatDifferInCaseAndFilesThatLackThem(t *testing.T) {
	db := folder(t)
	write(t, "1.jsonl", `{"t": 7, "T": 1706693400001}`)
	write(t, "2.jsonl", `{"T": 1706693400002, "t": 8}`)
	expect(t, db, "SELECT ts::TIME, t FROM read_ticks('*.jsonl', time := 'T')", "09:30:00.001|7; 09:30:00.002|8")
	write(t, "1.csv", "7,1.5,1706693400001\n")
	write(t, "2.csv", "id,price,time\n8,2.5,1706693400002\n")
	expect(t, db, "SELECT ts::TIME, price FROM read_ticks('*.csv')", "09:30:00.001|1.5; 09:30:00.002|2.5")
}

// zipped returns an archive of names and contents.
func zipped(t *testing.T, pairs ...string) string {
	t.Helper()
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for i := 0; i < len(pairs); i += 2 {
		w, err := archive.Create(pairs[i])
		hxtest.Must(t, err)
		_, err = w.Write([]byte(pairs[i+1]))
		hxtest.Must(t, err)
	}
	hxtest.Must(t, archive.Close())
	return b.String()
}

func TestArchives(t *testing.T) {
	db := folder(t)
	write(t, "in/a.zip", zipped(t, "../up.csv", "time\n2.5\n", "README.txt", "Gap of 62s before 20240131093000 .\n", "__MACOSX/._a.csv", "\x00\x05", "d/", "", "/b.csv.gz", gzipped(t, "time\n3.5\n")))
	expect(t, db, "SELECT ts, filename FROM read_ticks('in/a.zip', filename := true)", "2.5|in/a.zip/../up.csv; 3.5|in/a.zip//b.csv.gz")
	expect(t, db, "SELECT ts FROM read_ticks('in/a.zip', member := 'b.*')", "3.5")
	expectError(t, db, "FROM read_ticks('in/a.zip', member := 'c')", `has no member "c"`)
	if entries, err := os.ReadDir("."); err != nil || len(entries) != 1 {
		t.Errorf("the folder has %v, %v", entries, err)
	}

	for size, want := range map[uint64]string{1 << 40: "past the limit of 200 times its size", 5: "damaged"} {
		var b bytes.Buffer
		archive := zip.NewWriter(&b)
		w, err := archive.CreateRaw(&zip.FileHeader{Name: "a.csv", CompressedSize64: uint64(len(clean)), UncompressedSize64: size})
		hxtest.Must(t, err)
		_, err = w.Write([]byte(clean))
		hxtest.Must(t, err)
		hxtest.Must(t, archive.Close())
		write(t, "b.zip", b.String())
		expectError(t, db, "FROM read_ticks('b.zip')", want)
	}
}

func TestWorkbooks(t *testing.T) {
	db := folder(t)
	book := excelize.NewFile()
	defer book.Close()
	hxtest.Must(t, book.SetCellValue("Sheet1", "A1", "Trades of January"))
	for _, sheet := range []string{"A", "B"} {
		_, err := book.NewSheet(sheet)
		hxtest.Must(t, err)
		hxtest.Must(t, book.SetSheetRow(sheet, "B2", &[]string{"when", "at", "price", "note"}))
		for i := range 2 {
			row := []any{time.Date(2024, 1, 30+i, 0, 0, 0, 0, time.UTC), (34200.123 + float64(i)) / 86400, 45322.5}
			hxtest.Must(t, book.SetSheetRow(sheet, fmt.Sprint("B", 3+i), &row))
		}
		clock, err := book.NewStyle(&excelize.Style{NumFmt: 21})
		hxtest.Must(t, err)
		hxtest.Must(t, book.SetCellStyle(sheet, "C3", "C4", clock))
	}
	hxtest.Must(t, book.SaveAs("a.xlsx"))
	expect(t, db, "SELECT ts, price FROM read_ticks('a.xlsx', member := 'B')", "2024-01-30 09:30:00.123|45322.5; 2024-01-31 09:30:01.123|45322.5")
	expect(t, db, "SELECT count(*) FROM read_ticks('a.xlsx')", "4")
}
