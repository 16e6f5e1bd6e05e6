Attribute VB_Name = "Failures"
' A worksheet function that fails gives errors, so that no sum takes the failure for 0, and its reason beside them.
Option Explicit
Option Private Module

Function Failure(ByVal reason As String)
    Failure = Array(CVErr(xlErrValue), "tassign: " & reason)
End Function

' The only error that pywin32 can send is "missing argument", which is not one of those that a cell can show.
Function WithCellErrors(ByVal result As Variant)
    Dim r As Long, c As Long
    If IsTable(result) Then
        For r = LBound(result, 1) To UBound(result, 1)
            For c = LBound(result, 2) To UBound(result, 2)
                If IsError(result(r, c)) Then result(r, c) = CVErr(xlErrValue)
            Next c
        Next r
    ElseIf IsArray(result) Then
        For c = LBound(result) To UBound(result)
            If IsError(result(c)) Then result(c) = CVErr(xlErrValue)
        Next c
    End If
    WithCellErrors = result
End Function

Private Function IsTable(ByVal result As Variant) As Boolean
    On Error Resume Next
    IsTable = UBound(result, 2) >= LBound(result, 2)
End Function
