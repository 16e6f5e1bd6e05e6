"""What an expert would write instead of using tassign: a careful CP-SAT model of a staffing workbook.

It needs only ortools and openpyxl, and imports neither tassign nor PuLP, since ortools and highspy cannot share a
process. Only the tidy spelling, weekly times and the rules of the benchmark cases are read.
"""
