Attribute VB_Name = "Launcher"
' Starts Python. These stand in for xlwings' RunPython and GetConfig, which take orders from the open workbook.
' Any workbook can call an add-in's procedures from a formula or a shape, so none of them accepts code.
Option Explicit

Private Const PERMISSION_DENIED As Long = 70
Private Const ACCESS_DENIED As Long = -2147024891 ' the same refusal, as Windows numbers it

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
        Application.EnableCancelKey = xlDisabled ' Esc is for Python, which then keeps its best plan
        On Error Resume Next
        ExecuteWindows False, code, GetConfig("INTERPRETER_WIN"), GetConfig("ADD_WORKBOOK_TO_PYTHONPATH")
        If Err.Number <> 0 Then MsgBox CouldNotStart(Err.Number, Err.Description), vbExclamation, "tassign"

        ' Python restores these itself, unless it was killed.
        Application.EnableCancelKey = xlInterrupt
        Application.StatusBar = False
        Application.ScreenUpdating = True
        Application.EnableEvents = eventsWere
        If Application.Calculation <> calculationWas Then Application.Calculation = calculationWas
    #End If
End Sub

Private Function CouldNotStart(ByVal number As Long, ByVal description As String) As String
    Dim cause As String
    cause = "Something on this computer, such as a security program, refused (" & description & ")."
    If number = PERMISSION_DENIED Or number = ACCESS_DENIED Then
        cause = "The usual cause is Microsoft Defender's rule " & _
            """Block all Office applications from creating child processes"", which only your IT staff can change."
    End If
    CouldNotStart = "Excel was not allowed to start tassign. " & cause & vbLf & vbLf & _
        "You can still solve from outside Excel. Save and close the workbook, then right-click it and choose " & _
        "Send to > ""Solve with tassign"", or run ""tassign solve FILE""."
End Function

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
