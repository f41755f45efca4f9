package container

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/xuri/excelize/v2"
)

// maxWorkbook is the most that a workbook may unpack to, as it is held in memory.
const maxWorkbook = 1 << 30

// styledRows is how many rows are looked at to learn which columns are shown as times.
const styledRows = 100

func openWorkbook(file string) (*excelize.File, error) {
	return excelize.OpenFile(file, excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
}

// sheets returns the sheets of a workbook. The first of the longest is the main one.
func sheets(file string, unpacked uint64) ([]Member, error) {
	if unpacked > maxWorkbook {
		return nil, fmt.Errorf("it unpacks to %s, %w of %s for a workbook: save the sheet as CSV", humanize.IBytes(unpacked), errTooLarge, humanize.IBytes(maxWorkbook))
	}
	book, err := openWorkbook(file)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	var members []Member
	longest, main := 0, 0
	for _, name := range book.GetSheetList() {
		raw, rawErr := firstRows(book, name, true)
		shown, shownErr := firstRows(book, name, false)
		if errors.Join(rawErr, shownErr) != nil || len(raw) == 0 {
			continue // a chart, or an empty sheet
		}
		if len(raw) > longest {
			longest, main = len(raw), len(members)
		}
		m := member(file, name, asText(newSheet(file, name, raw, shown).produce))
		m.Aside = true
		members = append(members, m)
	}
	if members == nil {
		return nil, errors.New("no sheet of the workbook has any rows")
	}
	first := members[main]
	first.Aside = false
	return slices.Insert(slices.Delete(members, main, main+1), 0, first), nil
}

// eachRow visits a sheet's rows, as they are stored or as they are shown, until visit fails.
func eachRow(book *excelize.File, sheet string, raw bool, visit func([]string) error) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: raw})
		if err == nil {
			err = visit(cells)
		}
		if err != nil {
			return err
		}
	}
	return rows.Error()
}

func firstRows(book *excelize.File, sheet string, raw bool) (rows [][]string, err error) {
	enough := errors.New("enough")
	err = eachRow(book, sheet, raw, func(cells []string) error {
		if rows = append(rows, cells); len(rows) == styledRows {
			return enough
		}
		return nil
	})
	if errors.Is(err, enough) {
		err = nil
	}
	return rows, err
}

// A sheet is a table of a workbook.
type sheet struct {
	file, name string
	timed      []bool // for each column, whether its numbers are shown as dates or times
	clocked    []bool // whether any of those has a time of day
}

func newSheet(file, name string, raw, shown [][]string) sheet {
	s := sheet{file: file, name: name}
	for i, row := range raw[:min(len(raw), len(shown))] {
		for len(s.timed) < len(row) {
			s.timed, s.clocked = append(s.timed, false), append(s.clocked, false)
		}
		for column, text := range shown[i][:min(len(row), len(shown[i]))] {
			if days, err := strconv.ParseFloat(row[column], 64); err == nil && showsTime(text) {
				s.timed[column], s.clocked[column] = true, s.clocked[column] || days != math.Trunc(days)
			}
		}
	}
	return s
}

// showsTime tells 9:30, 3/14/24, 14.03.2024 and 14-Mar from a number in any dress.
func showsTime(text string) bool {
	text = strings.Trim(text, " -")
	_, err := strconv.ParseFloat(text, 64)
	return err != nil && (strings.ContainsAny(text, ":年") || strings.Count(text, "/") == 2 || strings.Count(text, ".") == 2 ||
		strings.Contains(text, "-") && !strings.ContainsAny(text, ".,$€£") || hasMonth(text))
}

func hasMonth(text string) bool {
	for month := time.January; month <= time.December; month++ {
		if strings.Contains(text, month.String()[:3]) {
			return true
		}
	}
	return false
}

// produce writes the rows, with each day number that is shown as a time spelled out to the millisecond.
func (s sheet) produce(write func([]string) error) error {
	book, err := openWorkbook(s.file)
	if err != nil {
		return err
	}
	defer book.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return err
	}
	origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if properties.Date1904 != nil && *properties.Date1904 {
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return eachRow(book, s.name, true, func(cells []string) error {
		cells = append(cells, make([]string, max(0, len(s.timed)-len(cells)))...)
		for column, timed := range s.timed {
			if days, err := strconv.ParseFloat(cells[column], 64); timed && err == nil {
				cells[column] = spellDays(origin, days, s.clocked[column])
			}
		}
		return write(cells)
	})
}

func spellDays(origin time.Time, days float64, clocked bool) string {
	const msPerDay, longestSpan = 86400e3, 2 // days; 25:30:00 is a time of day, and no date in 1900
	t := time.UnixMilli(origin.UnixMilli() + int64(math.Round(days*msPerDay))).UTC()
	switch {
	case days >= 0 && days < 1:
		return t.Format("15:04:05.000")
	case days >= 1 && days < longestSpan:
		return "1 days " + t.Format("15:04:05.000")
	case !clocked && days == math.Trunc(days):
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.000")
}
