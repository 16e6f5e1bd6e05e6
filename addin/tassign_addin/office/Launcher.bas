Attribute VB_Name = "Launcher"
' Starts Python. These stand in for xlwings' RunPython and GetConfig, which take orders from the open workbook.
' Any workbook can call an add-in's procedures from a formula or a shape, so none of them accepts code.
Option Explicit

Private launchAllowed As Boolean

Sub Press(ByVal words As String)
    Dim code As String
    If words Like "*[!a-z ]*" Then Exit Sub
    If ActiveWorkbook Is Nothing And (words Like "new *" Or words = "help") Then Workbooks.Add
    If ActiveWorkbook Is Nothing Then
        MsgBox "Open a workbook first. If one is in Protected View, choose Enable Editing.", vbExclamation, "tassign"
        Exit Sub
    End If

    ' The workbook's name goes on a command line, where these characters have a meaning.
    If ActiveWorkbook.Name Like "*[""$`\|=]*" Or ActiveWorkbook.Name Like "*%*%*" Then
        MsgBox "Save this workbook under a name without any of "" $ ` \ | = % and try again.", vbExclamation, "tassign"
        Exit Sub
    End If

    code = "from tassign_addin.buttons import press; press('" & words & "')"
    launchAllowed = True
    #If Mac Then
        Application.StatusBar = "tassign: starting"
        ExecuteMac code, GetConfig("INTERPRETER_MAC"), GetConfig("ADD_WORKBOOK_TO_PYTHONPATH")
    #Else
        Dim calculationWas As Long, eventsWere As Boolean
        calculationWas = xlCalculationAutomatic
        eventsWere = Application.EnableEvents
        On Error Resume Next ' with a chart sheet in front, Excel may have no calculation mode to give
        calculationWas = Application.Calculation
        On Error GoTo 0

        Application.StatusBar = "tassign: starting"
        ExecuteWindows False, code, GetConfig("INTERPRETER_WIN"), GetConfig("ADD_WORKBOOK_TO_PYTHONPATH")

        ' Python restores these itself, unless it was killed.
        On Error Resume Next
        Application.StatusBar = False
        Application.ScreenUpdating = True
        Application.EnableEvents = eventsWere
        If Application.Calculation <> calculationWas Then Application.Calculation = calculationWas
    #End If
End Sub

' True once for each Press. ExecuteWindows and ExecuteMac do nothing without it.
Function MayLaunch() As Boolean
    MayLaunch = launchAllowed
    launchAllowed = False
End Function

' Settings come from the add-in's own sheet, and from nowhere else.
Function GetConfig(configKey As String, Optional fallback As Variant = "") As Variant
    Dim settings As Worksheet, i As Long
    Set settings = ThisWorkbook.Worksheets(PROJECT_NAME & ".conf")
    GetConfig = fallback
    For i = 1 To settings.UsedRange.Rows.Count
        If settings.Cells(i, 1).Value = configKey Then GetConfig = settings.Cells(i, 2).Value
    Next i
End Function
