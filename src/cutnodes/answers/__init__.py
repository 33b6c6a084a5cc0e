"""What users hold: cuts, cut trees and tables of results, and their files."""
