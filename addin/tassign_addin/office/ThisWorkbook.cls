' Excel refuses argument help while no workbook is showing, so it is given when the first one appears.
Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Set host = Application
    If Not ActiveWorkbook Is Nothing Then host_WorkbookActivate ActiveWorkbook
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    On Error Resume Next
    DescribeFunctions
    If Err.Number = 0 Then Set host = Nothing
    ThisWorkbook.Saved = True
End Sub
