package catalog

import (
	"context"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// setDt reads the option dt.
func setDt(s *settings, v duck.Value) (err error) {
	if text, _ := word(v); text == "auto" {
		s.autoDt = true
		return nil
	}
	if s.dt, err = seconds(v); err != nil {
		if _, isText := v.(string); isText {
			return mustBe("'auto', an INTERVAL or a number of seconds that is not negative", v)
		}
	}
	return err
}

// A sample is the moves of a price from start to stop.
type sample struct {
	moves []model.Move
	jumps model.Jumps // the same, by session
	every model.Jumps // at a dt of 0, if dt was chosen from them
	dt    float64
	span  float64 // the seconds that the rows cover
}

// sample returns the sparse sample of the series, at the dt that was asked for.
func (s *series) sample(ctx context.Context) (*sample, error) {
	sessions := s.priceSessions()
	if !s.autoDt {
		return sampleAt(sessions, s.dt)
	}
	span := 0.0
	for _, session := range sessions {
		span += session.timeline.span()
	}
	var every model.Jumps
	dt, err := model.SamplingInterval(span, func(dt float64) (model.Jumps, error) {
		tried, err := sampleAt(sessions, dt)
		if err != nil {
			return nil, err
		}
		if dt == 0 {
			every = tried.jumps
		}
		return tried.jumps, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	chosen, err := sampleAt(sessions, dt)
	if err == nil && dt > 0 {
		chosen.every = every
	}
	return chosen, err
}

// A priceSession is the rows of one session. Each has its own baseline, so a
// night is neither time nor jump.
type priceSession struct {
	rows     []int // in the series; nil if it has no other session
	timeline timeline
	prices   []float64
	seq      []int64
}

func (s *series) priceSessions() (sessions []priceSession) {
	keys, seq := s.columns[priceRole], s.columns[seqRole]
	prices := fromKeys(make([]float64, len(keys)), keys)
	if s.columns[sessionRole] == nil {
		return []priceSession{{nil, s.timeline, prices, seq}}
	}
	for _, rows := range s.sessionRows() {
		sessions = append(sessions, priceSession{rows, s.timeline.pick(rows), pick(prices, rows), pick(seq, rows)})
	}
	return sessions
}

func sampleAt(sessions []priceSession, dt float64) (*sample, error) {
	all := &sample{dt: dt}
	for _, session := range sessions {
		moves, err := session.timeline.sparse(session.prices, session.seq, dt)
		if err != nil {
			return nil, err
		}
		jumps := make([]float64, 0, len(moves))
		for _, move := range moves {
			if !session.timeline.within(move.Row) {
				continue
			}
			if session.rows != nil {
				move.Row = session.rows[move.Row]
			}
			all.moves, jumps = append(all.moves, move), append(jumps, move.Jump)
		}
		if len(jumps) > 0 {
			all.jumps = append(all.jumps, jumps)
		}
		all.span += session.timeline.span()
	}
	return all, nil
}

// direction is "rises" or "falls" if there are moves and all go that way, and otherwise empty.
func (p *sample) direction() string {
	net := 0
	for _, move := range p.moves {
		net += sign(move.Jump)
	}
	switch n := len(p.moves); {
	case n > 0 && net == n:
		return "rises"
	case n > 0 && net == -n:
		return "falls"
	}
	return ""
}

func sign(jump float64) int {
	if jump > 0 {
		return 1
	}
	return -1
}
