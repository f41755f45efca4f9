package render

// frame is the width that the rules and margins of n columns take.
func frame(n int) int { return 3*n + 1 }

// layOut sets the columns' widths, and deals them into as few blocks as fit a
// screen of the given width. The blocks are printed one below the other.
func layOut(columns []*column, screen int) [][]*column {
	if screen <= 0 {
		for _, c := range columns {
			c.width = c.natural
		}
		return [][]*column{columns}
	}
	var blocks [][]*column
	for len(columns) > 0 {
		n, used := 0, 0
		for ; n < len(columns); n++ {
			c := columns[n]
			c.width = max(min(c.least, screen-frame(1)), 2) // a character can be two wide
			if n > 0 && used+c.width+frame(n+1) > screen {
				break
			}
			used += c.width
		}
		share(columns[:n], screen-used-frame(n))
		blocks, columns = append(blocks, columns[:n]), columns[n:]
	}
	return blocks
}

// share gives spare room to the columns that want it, the narrowest first.
func share(block []*column, spare int) {
	for ; spare > 0; spare-- {
		var narrowest *column
		for _, c := range block {
			if c.width < c.natural && (narrowest == nil || c.width < narrowest.width) {
				narrowest = c
			}
		}
		if narrowest == nil {
			return
		}
		narrowest.width++
	}
}
