; The Windows installer and uninstaller.
; build.py defines VERSION, FILE_VERSION, KILOBYTES, COMPRESS, PAYLOAD, GENERATED and OUT.

Target amd64-unicode
SetCompressor zlib ; LZMA is smaller, but too slow to pack in CI, which should test the very file that users get
SetCompress ${COMPRESS}
!include FileFunc.nsh
!include MUI2.nsh
!include WinVer.nsh
!include common.nsh

!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\tassign"
!define PYTHON "$INSTDIR\python\python.exe"
!define ICON "$INSTDIR\tassign.ico"
!define ADDIN "$APPDATA\Microsoft\Excel\XLSTART\tassign.xlam"
!define SEND_TO "$SENDTO\Solve with tassign.lnk"
!define MENU "$SMPROGRAMS\tassign"

Name "tassign"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\tassign"
RequestExecutionLevel user
ManifestDPIAware true
BrandingText "tassign ${VERSION}"
ShowInstDetails show
ShowUninstDetails show
AllowSkipFiles off

VIProductVersion "${FILE_VERSION}"
VIAddVersionKey ProductName "tassign"
VIAddVersionKey FileDescription "tassign setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

Var Welcome
Var FinishTitle
Var FinishText
Var Trouble ; a sentence for each step that failed

!define MUI_ICON "${GENERATED}/tassign.ico"
!define MUI_UNICON "${GENERATED}/tassign.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${GENERATED}/side.bmp"
!define MUI_UNWELCOMEFINISHPAGE_BITMAP "${GENERATED}/side.bmp"

!define MUI_WELCOMEPAGE_TITLE "Install tassign ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "$Welcome$\n$\nIt is for you alone, takes a few minutes, and needs no administrator \
    and no internet connection. Your workbooks are not touched.$\n$\nYou can remove it in Settings, under Apps."
!define MUI_PAGE_CUSTOMFUNCTION_SHOW CallNextInstall
!insertmacro MUI_PAGE_WELCOME
Page custom WaitingPage
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "$FinishTitle"
!define MUI_FINISHPAGE_TEXT "$FinishText"
!define MUI_FINISHPAGE_TEXT_LARGE
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open an example (it is saved in Documents)"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenExample
!define MUI_FINISHPAGE_NOREBOOTSUPPORT
!insertmacro MUI_PAGE_FINISH

!define MUI_WELCOMEPAGE_TITLE "Remove tassign"
!define MUI_WELCOMEPAGE_TEXT "This removes tassign, its tab in Excel and its shortcuts.$\n$\n\
    Your workbooks, and the plans in them, stay as they are."
!define MUI_PAGE_CUSTOMFUNCTION_SHOW un.CallNextRemove
!insertmacro MUI_UNPAGE_WELCOME
UninstPage custom un.WaitingPage
!insertmacro MUI_UNPAGE_INSTFILES

!insertmacro MUI_LANGUAGE English
!insertmacro Waiting ""
!insertmacro Waiting "un."

; Run a tassign command, show and log what it prints, and leave 0 in $0 if it worked.
!macro Tassign arguments
    SetDetailsPrint listonly
    nsExec::ExecToLog '"${PYTHON}" "$INSTDIR\python\run_logged.py" "${LOG}" ${arguments}'
    Pop $0
    SetDetailsPrint textonly
!macroend

!macro Refuse text
    !insertmacro Log "${text}"
    MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
    SetErrorLevel 2
    Abort "tassign was not installed."
!macroend

Function .onInit
    System::Call 'kernel32::CreateMutex(p 0, i 0, t "tassign setup") p ?e'
    Pop $0
    ${If} $0 = 183 ; ERROR_ALREADY_EXISTS
        !insertmacro Refuse "tassign is already being installed, in another window."
    ${EndIf}
    Delete "${LOG}"
    ${IfNot} ${AtLeastWin10}
        !insertmacro Refuse "tassign needs Windows 10 or later."
    ${EndIf}
    StrCpy $Welcome "This adds a tassign tab to Excel, which works out who teaches what."
    ReadRegStr $0 HKCU "${APPS_KEY}" DisplayVersion
    ${If} $0 != ""
        StrCpy $Welcome "This replaces tassign $0, which you have now."
    ${EndIf}
FunctionEnd

Function CallNextInstall
    SendMessage $mui.Button.Next ${WM_SETTEXT} 0 "STR:&Install"
FunctionEnd

Function un.CallNextRemove
    SendMessage $mui.Button.Next ${WM_SETTEXT} 0 "STR:&Remove"
FunctionEnd

Section
    ${If} ${Silent}
        Call WaitSilently
    ${EndIf}
    Call RemoveEarlierVersion
    Call CopyFiles
    Call MakeShortcuts
    Call AddTab
    Call PrepareSearches

    ${If} $Trouble == ""
        StrCpy $FinishTitle "tassign is ready"
        StrCpy $FinishText "In Excel, choose the tassign tab and press Solve.$\n$\n\
            If Excel shows no such tab, close the workbook, right-click it in File Explorer and choose \
            Send to, then Solve with tassign. (On Windows 11, choose Show more options first.)"
    ${Else}
        StrCpy $FinishTitle "tassign is installed in part"
        StrCpy $FinishText "$TroubleThe reason is in %TEMP%\tassign-setup.log."
        SetErrorLevel ${PARTLY_INSTALLED}
    ${EndIf}
    !insertmacro Say "$FinishTitle."
SectionEnd

; Only its own uninstaller knows its files. A file that this version lacks must not stay to be imported.
Function RemoveEarlierVersion
    ReadRegStr $R0 HKCU "${APPS_KEY}" InstallLocation
    ${If} $R0 == ""
    ${OrIfNot} ${FileExists} "$R0\uninstall.exe"
        Return
    ${EndIf}
    !insertmacro Say "Removing the earlier version"
    ; _?= runs it in place, so that it can be waited for. It then cannot delete itself.
    ClearErrors
    ExecWait '"$R0\uninstall.exe" /S /WAIT=0 _?=$R0' $0
    ${If} ${Errors}
    ${OrIf} $0 <> 0
        !insertmacro Refuse "The earlier version could not be removed. Close Excel, and run this again."
    ${EndIf}
    Delete "$R0\uninstall.exe"
    RMDir $R0
FunctionEnd

Function CopyFiles
    !insertmacro Say "Copying files"
    ; The uninstaller comes first, so that an installation that is cut short can be removed too.
    ClearErrors
    SetOutPath $INSTDIR
    WriteUninstaller "$INSTDIR\uninstall.exe"
    ${If} ${Errors}
        !insertmacro Refuse "tassign may not write in $INSTDIR. Ask whoever looks after this computer."
    ${EndIf}
    WriteRegStr HKCU "${APPS_KEY}" DisplayName "tassign"
    WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "${ICON}"
    WriteRegStr HKCU "${APPS_KEY}" InstallLocation $INSTDIR
    WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${APPS_KEY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
    WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1
    File "${GENERATED}/tassign.ico"
    File /r "${PAYLOAD}/*"

    nsExec::Exec '"${PYTHON}" -c pass'
    Pop $0
    ${If} $0 != 0
        !insertmacro Refuse "Windows would not start ${PYTHON} ($0). Ask whoever looks after this computer to allow \
            the programs in $INSTDIR, then run this again."
    ${EndIf}
FunctionEnd

Function MakeShortcuts
    !insertmacro Say "Adding Send to > Solve with tassign, and the Start menu's shortcuts"
    CreateDirectory $SENDTO
    CreateDirectory "${MENU}"
    SetOutPath $DOCUMENTS ; where the shortcuts start: a window left open in $INSTDIR would keep it from being removed
    CreateShortcut "${SEND_TO}" "${PYTHON}" "-m tassign_addin.send_to" "${ICON}"
    CreateShortcut "${MENU}\tassign doctor.lnk" "$SYSDIR\cmd.exe" '/K ""${PYTHON}" -m tassign doctor"' "${ICON}"
    CreateShortcut "${MENU}\tassign command prompt.lnk" "$SYSDIR\cmd.exe" '/K set "PATH=$INSTDIR;%PATH%"' "${ICON}"
FunctionEnd

Function AddTab
    !insertmacro Say "Adding the tassign tab to Excel"
    !insertmacro Tassign "addin install --no-compile"
    ${If} $0 != 0
        StrCpy $Trouble "Excel's tassign tab could not be added. To solve a workbook, right-click it in \
            File Explorer and choose Send to, then Solve with tassign.$\n$\n"
    ${EndIf}
FunctionEnd

Function PrepareSearches
    !insertmacro Say "Preparing the searches for this computer. This takes a minute or two."
    !insertmacro Tassign "addin compile"
    ${If} $0 != 0
        StrCpy $Trouble "$TroubleThe fast searches could not be prepared. "
    ${EndIf}
FunctionEnd

Function OpenExample
    StrCpy $R0 "$DOCUMENTS\tassign example.xlsx"
    StrCpy $R1 1
    ${DoWhile} ${FileExists} $R0
        IntOp $R1 $R1 + 1
        StrCpy $R0 "$DOCUMENTS\tassign example $R1.xlsx"
    ${Loop}
    !insertmacro Tassign 'new tutorials "$R0" --example'
    ${If} $0 != 0
        MessageBox MB_ICONEXCLAMATION "The example could not be saved in Documents. In Excel, choose the tassign tab, \
            then New."
        Return
    ${EndIf}
    SetOutPath $DOCUMENTS ; Excel would hold on to any other working folder
    ClearErrors
    ExecShell "" $R0
    ${If} ${Errors}
        MessageBox MB_ICONEXCLAMATION "Windows has no program to open the example with. It is saved as $R0."
    ${EndIf}
FunctionEnd

Section Uninstall
    ${If} ${Silent}
        Call un.WaitSilently
    ${EndIf}
    !insertmacro Say "Removing the tab from Excel, and the shortcuts"
    Delete "${ADDIN}"
    Delete "${SEND_TO}"
    Delete "${MENU}\tassign doctor.lnk"
    Delete "${MENU}\tassign command prompt.lnk"
    RMDir "${MENU}"
    Delete "$APPDATA\tassign\chosen.json" ; see tassign_addin/remembered.py
    RMDir "$APPDATA\tassign"

    !insertmacro Say "Removing files"
    SetOutPath $TEMP ; the working folder cannot be removed
    !include "${GENERATED}/removals.nsh"
    ${If} ${FileExists} "${PYTHON}"
    ${OrIf} ${FileExists} "${ADDIN}"
        !insertmacro Say "Some files are in use. Close Excel and tassign, and run this again."
        SetErrorLevel ${STILL_IN_USE}
        Abort
    ${EndIf}
    Delete "${ICON}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir $INSTDIR
    DeleteRegKey HKCU "${APPS_KEY}"
    Delete "${LOG}"

    SetDetailsPrint both
    DetailPrint "tassign has been removed. Your workbooks are as they were."
SectionEnd
