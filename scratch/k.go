package main

import (
	"os"
	"strconv"
)

func K(name string, d float64) float64 {
	if v := os.Getenv(name); v != "" {
		d, _ = strconv.ParseFloat(v, 64)
	}
	return d
}
