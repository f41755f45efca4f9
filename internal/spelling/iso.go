package spelling

// ParseISO is a short cut for the commonest spelling, 2024-01-31 09:30:00.123
// with a T and a Z or without, or its date alone. Where it is ok it agrees with [ParseTime] and
// [Time.UnixNano]; elsewhere they decide.
func ParseISO(text string) (nanos int64, ok bool) {
	const head = len("2024-01-31 09:30:00")
	if len(text) == len("2024-01-31") && text[4] == '-' && text[7] == '-' {
		century, year := pair(text, 0), pair(text, 2)
		days, ok := daysSince1970(100*century+year, pair(text, 5), pair(text, 8))
		return days * secondsPerDay * nanosPerSecond, ok && century >= 19 && century <= 21 && year <= 99
	}
	if len(text) < head || text[4] != '-' || text[7] != '-' || text[10] != ' ' && text[10] != 'T' || text[13] != ':' || text[16] != ':' {
		return 0, false
	}
	century, year, hour, minute, second := pair(text, 0), pair(text, 2), pair(text, 11), pair(text, 14), pair(text, 17)
	days, ok := daysSince1970(100*century+year, pair(text, 5), pair(text, 8))
	if !ok || century < 19 || century > 21 || year > 99 || hour > 23 || minute > 59 || second > 59 {
		return 0, false
	}
	fraction, rest := "", text[head:]
	if len(rest) > 1 && rest[0] == '.' && isDigit(rest[1]) {
		fraction, rest = leadingDigits(rest[1:])
	}
	return (days*secondsPerDay+3600*hour+60*minute+second)*nanosPerSecond + fractionNanos(fraction), rest == "" || rest == "Z"
}

// pair returns the number of two digits at i, or 100 if they are not digits.
func pair(text string, i int) int64 {
	if !isDigit(text[i]) || !isDigit(text[i+1]) {
		return 100
	}
	return 10*int64(text[i]-'0') + int64(text[i+1]-'0')
}
