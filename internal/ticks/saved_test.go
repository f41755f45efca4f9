package ticks_test

import (
	"compress/gzip"
	"regexp"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/hxsql/hxsql/internal/hxtest"
)

const (
	header = "time,sym,price\n"
	first  = "2024-01-31 09:30:00.123456789,Nestlé,1199.75\n"
	others = "2024-01-31 09:30:01.5,AAA,1200.25\n2024-01-31 09:30:02,AAA,1200.50\n"
	clean  = header + first + others

	cleanRows = "2024-01-31 09:30:00.123456789|2024-01-31|Nestlé|1199.75; " +
		"2024-01-31 09:30:01.5|2024-01-31|AAA|1200.25; 2024-01-31 09:30:02|2024-01-31|AAA|1200.5"
)

func replace(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func rewrite(text, pattern, template string) string {
	return regexp.MustCompile("(?m)"+pattern).ReplaceAllString(text, template)
}

func encode(t *testing.T, enc encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := enc.NewEncoder().String(text)
	hxtest.Must(t, err)
	return encoded
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var b strings.Builder
	w := gzip.NewWriter(&b)
	_, err := w.Write([]byte(text))
	hxtest.Must(t, err)
	hxtest.Must(t, w.Close())
	return b.String()
}

func TestEveryWayOfSavingGivesTheSameRows(t *testing.T) {
	db := folder(t)
	semicolons := replace(clean, ",", ";")
	objects := rewrite(first+others, `^(.*),(.*),(.*)$`, `{"time": "$1", "sym": "$2", "price": $3}`)
	for name, content := range map[string]string{
		"clean":            clean,
		"gzip":             gzipped(t, clean),
		"gzip in members":  gzipped(t, header+first) + gzipped(t, others),
		"zstd":             string(zstd.EncodeTo(nil, []byte(clean))),
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replace(clean, ",", "\t", "\n", "\r\n")),
		"UTF-16 unmarked":  encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32":           encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"Windows-1252":     encode(t, charmap.Windows1252, clean),
		"decomposed":       norm.NFD.String(clean),
		"mixed line ends":  replace(header, "\n", "\r") + replace(first, "\n", "\r\n") + strings.TrimSpace(others),
		"empty rows":       "\n" + header + "\n" + first + "  \n,,\n" + others + ",,\n\n",
		"pipes":            replace(clean, ",", "|"),
		"spaces":           replace(clean, ",", " , ", "AAA", "AAA\x00"),
		"quotes":           rewrite(clean, `([^,\n]+)`, ` "$1"`),
		"last delimiter":   replace(clean, "\n", ",\n"),
		"letter case":      strings.ToUpper(header) + first + others,
		"column order":     rewrite(clean, `^(.*),(.*),(.*)$`, "$3,$2,$1"),
		"title":            "Trades report,,\n,,\n" + clean,
		"export details":   "# Source: a, b, c\nExported,2024-02-01\n" + clean,
		"sep line":         "sep=;\n" + semicolons,
		"header in two":    "Details,,Values\n" + clean,
		"units row":        header + "UTC,,$\n" + first + others,
		"commented header": "# " + clean,
		"repeated header":  header + first + "\ufeff" + header + others,
		"code fence":       "```csv\n" + clean + "```\n",
		"decimal commas":   replace(semicolons, ".", ","),
		"thousands points": rewrite(semicolons, `;1(...)\.`, ";1.$1,"),
		"thousands spaces": rewrite(semicolons, `;1(...)\.`, ";1\u00a0$1,"),
		"currency":         rewrite(clean, `,1(.{6})$`, `,"$$1,$1"`),
		"day first":        replace(clean, "2024-01-31", "31/01/2024"),
		"month first":      replace(clean, "2024-01-31", "1/31/2024"),
		"month name":       replace(clean, "2024-01-31", "31 Jan 2024"),
		"offset":           rewrite(clean, `01-31 09(.*?),`, "01-30T23$1-10:00,"),
		"date and time":    replace(clean, "time", "date,time", "2024-01-31 ", "20240131,"),
		"day number":       replace(clean, "time", "date,time", "2024-01-31 ", "45322,"),
		"epoch seconds":    replace(clean, "2024-01-31 09:30:0", "170669340"),
		"JSON lines":       objects,
		"JSON as text":     rewrite(objects, `([\d.]+)}`, `"$1"}`),
		"JSON array":       "// trades\n[" + replace(objects, "}", "},", ", ", ",\n  ") + "]",
		"JSON nested":      rewrite(objects, `"time": (".*?")`, `"hd": {"ts_event": $1}, "x": NaN`),
	} {
		t.Run(name, func(t *testing.T) {
			write(t, "a.txt", content)
			expect(t, db, "SELECT ts, day, sym, price FROM read_ticks('a.txt')", cleanRows)
		})
	}
}

func TestDoubtIsNamedAndSettled(t *testing.T) {
	db := folder(t)
	for _, c := range []struct{ content, column, flag, settle, want string }{
		{replace(clean, "2024-01-31", "03/04/2024"), "day", "--date-order", "date_order := 'MDY'", "2024-03-04"},
		{"date,time\n240314,09:30:00\n", "day", "--date-order", "date_order := 'ymd'", "2024-03-14"},
		{"time\n34200001\n34200017\n", "ts", "--unit", "unit := 'ms'", "34200.001"},
		{"time;size\n1;1,234\n3;5,678\n", "size", "--decimal", "decimal := ','", "1.234"},
		{encode(t, simplifiedchinese.GBK, replace(clean, "Nestlé", "平安银行")), "sym", "--encoding", "encoding := 'gbk'", "平安银行"},
		{encode(t, japanese.ShiftJIS, replace(clean, "Nestlé", "トヨタ")), "sym", "--encoding", "encoding := 'shift_jis'", "トヨタ"},
		{"sent,seen\n09:30:00,09:30:01\n", "ts", "--time", "time := 'SEEN'", "34201.0"},
		{"a,b\n5,1.5\n3,2.5\n", "ts", "--time", "time := 2", "1.5"},
	} {
		write(t, "a.csv", c.content)
		expectError(t, db, "SELECT "+c.column+" FROM read_ticks('a.csv', ignore_errors := true)", "a.csv", c.flag)
		expect(t, db, "SELECT first("+c.column+") FROM read_ticks('a.csv', "+c.settle+")", c.want)
	}
}

func TestALateDateSettlesTheOrder(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "time\n"+strings.Repeat("03/04/2024 09:30:00\n", 50_000)+"03/13/2024 09:30:00\n")
	expect(t, db, "SELECT min(day), max(day) FROM read_ticks('a.csv')", "2024-03-04|2024-03-13")
}

func TestNoRowIsDroppedInSilence(t *testing.T) {
	db := folder(t)
	for content, want := range map[string]string{
		clean + "Total,,3600.5\n":                                    `line 5: "Total" begins a row of totals`,
		clean + "2024-01-31 09:30":                                   "line 5: the table has 3 columns, but the row has 1",
		clean + "2024-01-31 09:30:03,A,1,200\n":                      "line 5: the table has 3 columns, but the row has 4",
		clean + "09:30:03,A,1\n":                                     "is not a date",
		clean + "2924-01-31 09:30:03,A,1\n":                          "between the years",
		"t\n1\n2\n3\ninf\n":                                          `"inf" in column t is not a number`,
		"{\"t\": 1}\n{\"t\": 2, \"a\n{\"t\": 3}\n{\"t\": 4}\n":       "line 2: the row is not a JSON object",
		"{\"t\": 1}\n{\"t\": 2}\nrubbish\n{\"t\": 4}\n":              "line 3: the row is not a JSON object",
		replace(clean, "2024-01-31", "31/01/2024") + "1/31/2024,A,1": "line 5",
	} {
		write(t, "a.csv", content)
		expectError(t, db, "SELECT ts FROM read_ticks('a.csv')", want, "--ignore-errors")
		expect(t, db, "SELECT count(*), count(ts) FROM read_ticks('a.csv', ignore_errors := true)", "4|3")
	}
	write(t, "a.jsonl", "{\"t\": 0.5}\n{\"t\": null}\n{}\n")
	expect(t, db, "SELECT ts FROM read_ticks('a.jsonl')", "0.5; NULL; NULL")
	write(t, "a.csv", replace(clean, "Nestlé", `"Big" Co`, "01.5,AAA", `01.5,"A`))
	expect(t, db, "SELECT sym FROM read_ticks('a.csv')", `"Big" Co; "A; AAA`)
}

func TestWhatIsNoTableSaysWhy(t *testing.T) {
	db := folder(t)
	packed := gzipped(t, long(100_000, "\n"))
	for content, want := range map[string]string{
		"":                       "no rows of data",
		header:                   "no rows of data",
		"PK\x03\x04 sheet":       "workbook is damaged",
		"ARROW1\x01\x02\x03\x04": "damaged",
		"\x01\x02\x03\x04":       "is not text, Parquet",
		"DBN\x02\x01\x02":        "Databento's DBN format: convert it with `dbn",
		strings.Repeat("093000123NABC      @ 000000100\n", 9):     "fixed-width",
		strings.Repeat("a", 17<<20):                               "line 1: the row passes the limit of 16 MB",
		clean + clean + strings.Repeat("a", 17<<20):               "line 9: the row passes the limit of 16 MB",
		strings.Repeat(strings.Repeat("1,", 200_000)+"\n", 2):     "limit of 16384 columns",
		strings.Repeat(`{"a":`, 200_000):                          "limit of 100 levels",
		strings.Repeat("[", 500) + "1" + strings.Repeat("]", 500): "limit of 100 levels",
		packed[:len(packed)/2]:                                    "cut short",
	} {
		write(t, "a.csv", content)
		expectError(t, db, "SELECT max(ts) FROM read_ticks('a.csv', ignore_errors := true)", "a.csv", want)
	}
}
