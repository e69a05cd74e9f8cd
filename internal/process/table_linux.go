package process

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// tieToParent covers a program that leaves the watchdog's group.
func tieToParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }

// processTable gives only the pid of a stranger, and skips processes that end while it reads.
func processTable(strangers map[int]bool) []entry {
	folders, _ := os.ReadDir("/proc")
	var table []entry
	for _, folder := range folders {
		pid, err := strconv.Atoi(folder.Name())
		if err != nil {
			continue
		}
		if strangers[pid] {
			table = append(table, entry{pid: pid})
			continue
		}
		stat, _ := os.ReadFile("/proc/" + folder.Name() + "/stat")
		// Positions count from the end of the name, which may hold spaces; see proc_pid_stat(5).
		const parent, group, residentPages = 1, 2, 21
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if len(fields) <= residentPages {
			continue
		}
		number := func(field int) int { value, _ := strconv.Atoi(fields[field]); return value }
		table = append(table, entry{pid, number(parent), number(group), int64(number(residentPages)) * int64(os.Getpagesize())})
	}
	return table
}
