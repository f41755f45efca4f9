package catalog

import "github.com/hxsql/hxsql/model"

// moves returns the sparse sample of the series, and the seconds that its rows
// span. Each session has its own baseline, so a night is neither time nor jump.
func (s *series) moves() (moves []model.Move, span float64, err error) {
	prices, seq := s.columns[priceRole], s.columns[seqRole]
	if s.columns[sessionRole] == nil {
		moves, err = s.timeline.sparse(fromKeys(make([]float64, len(prices)), prices), seq, s.dt)
		return moves, s.timeline.span(), err
	}
	for _, rows := range s.sessionRows() {
		timeline := s.timeline.pick(rows)
		some, err := timeline.sparse(fromKeys(make([]float64, len(rows)), pick(prices, rows)), pick(seq, rows), s.dt)
		if err != nil {
			return nil, 0, err
		}
		for _, move := range some {
			moves = append(moves, model.Move{Row: rows[move.Row], Jump: move.Jump})
		}
		span += timeline.span()
	}
	return moves, span, nil
}
