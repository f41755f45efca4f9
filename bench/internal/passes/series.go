// The series that are timed: simulated ones, and real quotes.

package passes

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/hxsql/hxsql/model"
)

// truth is the paper's model, or one like it with two types.
func truth(law model.Law, types int) model.Process {
	if types == 2 {
		return model.Multi{Mu: []float64{0.3, 0.2}, Alpha: [][]float64{{0.4, 0.7}, {0.5, 0.2}}, Beta: []float64{1.5, 1.2}, Law: law}
	}
	return model.Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8, Law: law}
}

// simulate returns events on a clock of nanoseconds.
func (b *bench) simulate(p model.Process, n int64) model.Rows[int64] {
	rows, events := model.Rows[int64]{PerSecond: 1e9}, make([]model.Event, n)
	sim, err := p.Simulate(model.Simulation{N: n})
	if err == nil {
		_, err = sim.Read(events)
	}
	b.check(err)
	for _, e := range events {
		rows.Times = append(rows.Times, int64(e.Time*rows.PerSecond))
		if _, several := p.(model.Multi); several {
			rows.Types = append(rows.Types, e.Type)
		}
	}
	return rows
}

// moves returns the changes of price: of one type, or of two for up and down.
func (b *bench) moves(q *model.Quotes[int64], dt float64, types int) model.Rows[int64] {
	moves, err := model.Sparse(*q, dt)
	b.check(err)
	rows := model.Rows[int64]{PerSecond: q.PerSecond}
	for _, m := range moves {
		rows.Times = append(rows.Times, q.Times[m.Row])
		if types == 2 {
			rows.Types = append(rows.Types, side(m))
		}
	}
	return rows
}

func side(m model.Move) int {
	if m.Jump > 0 {
		return 0
	}
	return 1
}

// amazon returns the mid-prices of LOBSTER's sample day, or nil when HXSQL_TICKS is unset.
func amazon() (*model.Quotes[int64], error) {
	dir := os.Getenv("HXSQL_TICKS")
	if dir == "" {
		return nil, nil
	}
	messages, err := readNumbers(filepath.Join(dir, "AMZN_2012-06-21_34200000_57600000_message_1.csv"))
	if err != nil {
		return nil, err
	}
	book, err := readNumbers(filepath.Join(dir, "AMZN_2012-06-21_34200000_57600000_orderbook_1.csv"))
	if err != nil {
		return nil, err
	}
	q := &model.Quotes[int64]{PerSecond: 1e9}
	for i := range min(len(messages), len(book)) {
		q.Times = append(q.Times, int64(math.Round(messages[i][0]*q.PerSecond)))
		q.Prices = append(q.Prices, (book[i][0]+book[i][2])/2e4)
		q.Seq = append(q.Seq, int64(i))
	}
	return q, nil
}

func readNumbers(path string) ([][]float64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	rows := make([][]float64, len(records))
	for i, record := range records {
		rows[i] = make([]float64, len(record))
		for j, text := range record {
			if rows[i][j], err = strconv.ParseFloat(text, 64); err != nil {
				return nil, err
			}
		}
	}
	return rows, nil
}
