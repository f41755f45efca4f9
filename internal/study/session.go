package study

import (
	"context"
	"fmt"

	"github.com/hxsql/hxsql/internal/ticks"
)

const halfHours = 48 // of a day

// cutsByDay reports whether groups end at midnight.
func (s *Study) cutsByDay() bool {
	return s.Dated && !s.source.Overnight && s.groupsBy(ticks.DayColumn)
}

// activity is the SQL of a group's mask of the half hours of the day in which it has rows.
func (s *Study) activity() string {
	if !s.cutsByDay() {
		return "0::BIGINT"
	}
	return fmt.Sprintf("bit_or(1::BIGINT << ((epoch_ns(ts) // 1800000000000) %% %[1]d + %[1]d) %% %[1]d)", halfHours)
}

// noteCutSessions warns if trading goes on across midnight, although it pauses at another time of day.
func (s *Study) noteCutSessions(ctx context.Context) error {
	const (
		firstHour, lastHour = 0b11, 0b11 << (halfHours - 2)
		shortestPause       = 2  // half hours
		fewestMissed        = 10 // rows that a pause would have had at an even rate: fewer may be chance
	)
	if !s.cutsByDay() {
		return nil
	}
	var mask, rows, cut int64
	query := fmt.Sprintf("SELECT bit_or(activity), sum(n_timed)::BIGINT, count(*) FILTER (activity & %d <> 0) FROM fits", firstHour|lastHour)
	if err := s.db.QueryRowContext(ctx, query).Scan(&mask, &rows, &cut); err != nil {
		return plain(ctx, err)
	}
	var quiet int64 // the longest pause
	for pauses := ^mask & (1<<halfHours - 1); pauses != 0; pauses &= pauses << 1 {
		quiet++
	}
	switch {
	case mask&firstHour == 0 || mask&lastHour == 0 || cut < 2 || quiet < shortestPause || rows*quiet < fewestMissed*halfHours:
	case s.source.InUTC:
		s.notef("trading goes on across midnight in UTC, so --by day cuts a session in two; give the exchange's zone with --tz, such as Australia/Sydney")
	default:
		s.notef("trading goes on across midnight, so --by day cuts a session in two; give its hours, as in --hours 18:00-17:00, to keep it whole")
	}
	return nil
}
