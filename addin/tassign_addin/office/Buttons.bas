Attribute VB_Name = "Buttons"
' The ribbon's callbacks. What each one does is in tassign_addin/buttons.py.
Option Explicit

Sub TassignNew(control As IRibbonControl)
    Press "new " & control.Tag
End Sub

Sub TassignImport(control As IRibbonControl)
    Press "import " & control.Tag
End Sub

Sub TassignAdd(control As IRibbonControl)
    Press "add " & control.Tag
End Sub

Sub TassignCheck(control As IRibbonControl)
    Press "check"
End Sub

Sub TassignSolve(control As IRibbonControl)
    Press "solve"
End Sub

Sub TassignResolve(control As IRibbonControl)
    Press "resolve"
End Sub

Sub TassignRestore(control As IRibbonControl)
    Press "restore"
End Sub

Sub TassignStop(control As IRibbonControl)
    Press "stop"
End Sub

' On Windows the ribbon waits while a button works, so Esc stops it instead.
Sub TassignShowsStop(control As IRibbonControl, ByRef visible)
    #If Mac Then
        visible = True
    #Else
        visible = False
    #End If
End Sub

Sub TassignWhy(control As IRibbonControl)
    Press "why"
End Sub

Sub TassignCover(control As IRibbonControl)
    Press "cover"
End Sub

Sub TassignAdvise(control As IRibbonControl)
    Press "advise"
End Sub

Sub TassignExport(control As IRibbonControl)
    Press "export"
End Sub

Sub TassignMail(control As IRibbonControl)
    Press "mail " & control.Tag
End Sub

Sub TassignHelp(control As IRibbonControl)
    Press "help"
End Sub
