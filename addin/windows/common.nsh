; What the installer and the uninstaller share: the log, and waiting until nothing is using tassign's files.

!define LOG "$TEMP\tassign-setup.log"
!define SILENT_WAIT 600 ; seconds that a silent run waits for Excel, unless /WAIT= says otherwise
!define LOOK_EVERY 500 ; milliseconds

; Exit codes. NSIS itself gives 1 for Cancel, and 2 for a failure.
!define STILL_IN_USE 3
!define PARTLY_INSTALLED 4

Var Obstacle ; what the user must close, as a sentence, or nothing
Var ObstacleLabel

!macro Log text
    Push $0
    FileOpen $0 "${LOG}" a
    FileSeek $0 0 END
    FileWriteUTF16LE /BOM $0 "${text}$\r$\n"
    FileClose $0
    Pop $0
!macroend

; Show a step in the window and log it. Single files are named only in the line above the progress bar.
!macro Say text
    SetDetailsPrint both
    DetailPrint "${text}"
    SetDetailsPrint textonly
    !insertmacro Log "${text}"
!macroend

; NSIS wants the uninstaller's functions to be copies whose names begin with "un.".
!macro Waiting un
    Function ${un}FindObstacle
        StrCpy $Obstacle ""
        FindWindow $0 "XLMAIN"
        ${If} $0 <> 0
            StrCpy $Obstacle "Excel is open. Save your work, and close every Excel window."
            Return
        ${EndIf}
        ; Windows lets nobody write to a program that is running.
        System::Call 'kernel32::CreateFile(t "$INSTDIR\python\python.exe", i 0x40000000, i 7, p 0, i 3, i 0, p 0) p.r0 ?e'
        Pop $1
        ${If} $0 <> -1
            System::Call 'kernel32::CloseHandle(p r0)'
        ${ElseIf} $1 = 32 ; ERROR_SHARING_VIOLATION
            StrCpy $Obstacle "tassign is running. Let it finish, or close its window."
        ${EndIf}
    FunctionEnd

    ; A page that is shown only while there is an obstacle, and then moves on by itself.
    Function ${un}WaitingPage
        Call ${un}FindObstacle
        ${If} $Obstacle == ""
            Abort
        ${EndIf}
        !insertmacro MUI_HEADER_TEXT "Waiting for you" "Nothing has been changed yet."
        nsDialogs::Create 1018
        Pop $0
        ${NSD_CreateLabel} 0 0 100% 20u $Obstacle
        Pop $ObstacleLabel
        CreateFont $0 "$(^Font)" "$(^FontSize)" 700
        SendMessage $ObstacleLabel ${WM_SETFONT} $0 0
        ${NSD_CreateLabel} 0 24u 100% 60u "This window then carries on by itself. It never closes a program for you.\
            $\n$\nIf you can see nothing to close, the program is running in the background: \
            sign out of Windows, sign in, and start again."
        Pop $0
        GetDlgItem $0 $HWNDPARENT 1
        EnableWindow $0 0
        ${NSD_CreateTimer} ${un}LookAgain ${LOOK_EVERY}
        nsDialogs::Show
    FunctionEnd

    Function ${un}LookAgain
        Call ${un}FindObstacle
        ${If} $Obstacle == ""
            ${NSD_KillTimer} ${un}LookAgain
            GetDlgItem $0 $HWNDPARENT 1
            EnableWindow $0 1
            SendMessage $HWNDPARENT ${WM_COMMAND} 1 0
        ${Else}
            ${NSD_SetText} $ObstacleLabel $Obstacle
        ${EndIf}
    FunctionEnd

    ; The same for a silent run, which gives up in the end because nobody may be there.
    Function ${un}WaitSilently
        Call ${un}FindObstacle
        ${If} $Obstacle == ""
            Return
        ${EndIf}
        !insertmacro Log "Waiting: $Obstacle"
        ${GetParameters} $2
        ClearErrors
        ${GetOptions} $2 "/WAIT=" $2
        ${If} ${Errors}
            StrCpy $2 ${SILENT_WAIT}
        ${EndIf}
        IntOp $2 $2 * 1000
        ${DoUntil} $Obstacle == ""
            ${If} $2 <= 0
                !insertmacro Log "Gave up waiting. Nothing was changed."
                SetErrorLevel ${STILL_IN_USE}
                Quit
            ${EndIf}
            Sleep ${LOOK_EVERY}
            IntOp $2 $2 - ${LOOK_EVERY}
            Call ${un}FindObstacle
        ${Loop}
    FunctionEnd
!macroend
