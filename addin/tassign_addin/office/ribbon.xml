<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="tassign" label="tassign" keytip="TA">
        <group id="inputGroup" label="Input">
          <menu id="new" label="New" size="large" imageMso="FileNew" keytip="N" screentip="Start a workbook"
                supertip="Makes a workbook for one kind of problem. An example is filled in and ready to solve.">
            <menuSeparator id="examples" title="Filled with an example"/>
            <button id="example_tutorials" tag="tutorials example" onAction="Buttons.TassignNew"
                    label="Tutorials: TAs to tutorials and labs"/>
            <button id="example_instructors" tag="instructors example" onAction="Buttons.TassignNew"
                    label="Instructors: faculty to course sections"/>
            <button id="example_load" tag="load example" onAction="Buttons.TassignNew"
                    label="Load: teachers to units, with a course limit"/>
            <button id="example_proctors" tag="proctors example" onAction="Buttons.TassignNew"
                    label="Proctors: exam rooms and proctors"/>
            <button id="example_balance" tag="balance example" onAction="Buttons.TassignNew"
                    label="Balance: even out hours of work"/>
            <button id="example_timetable" tag="timetable example" onAction="Buttons.TassignNew"
                    label="Timetable: each assistant's whole week"/>
            <menuSeparator id="blanks" title="Blank"/>
            <button id="blank_tutorials" tag="tutorials blank" onAction="Buttons.TassignNew"
                    label="Tutorials: TAs to tutorials and labs"/>
            <button id="blank_instructors" tag="instructors blank" onAction="Buttons.TassignNew"
                    label="Instructors: faculty to course sections"/>
            <button id="blank_load" tag="load blank" onAction="Buttons.TassignNew"
                    label="Load: teachers to units, with a course limit"/>
            <button id="blank_proctors" tag="proctors blank" onAction="Buttons.TassignNew"
                    label="Proctors: exam rooms and proctors"/>
            <button id="blank_balance" tag="balance blank" onAction="Buttons.TassignNew"
                    label="Balance: even out hours of work"/>
            <button id="blank_timetable" tag="timetable blank" onAction="Buttons.TassignNew"
                    label="Timetable: each assistant's whole week"/>
          </menu>
          <menu id="import" label="Import" size="large" imageMso="GetExternalDataFromText" keytip="I"
                screentip="Bring in a survey or a list"
                supertip="Reads a CSV or Excel file into the input sheets. If it has questions, answer them on Mapping and press it again.">
            <button id="import_people" tag="people" onAction="Buttons.TassignImport"
                    label="People: a staff list"/>
            <button id="import_work" tag="work" onAction="Buttons.TassignImport"
                    label="Work: a registrar's list of classes"/>
            <button id="import_preferences" tag="preferences" onAction="Buttons.TassignImport"
                    label="Preferences: a survey of who wants what"/>
            <button id="import_unavailable" tag="unavailable" onAction="Buttons.TassignImport"
                    label="Unavailable: a survey of busy times"/>
            <button id="import_available" tag="available" onAction="Buttons.TassignImport"
                    label="Available: a poll of free times"/>
          </menu>
          <menu id="add" label="Add a rule" size="large" imageMso="TableColumnsInsertRight" keytip="A"
                screentip="Add an optional sheet, column or setting"
                supertip="Choose your kind of workbook, then what you wish for. Nothing else in the workbook changes.">
            <!-- rules -->
          </menu>
        </group>
        <group id="planGroup" label="Plan">
          <button id="check" label="Check" size="large" imageMso="ErrorChecking" keytip="C"
                  onAction="Buttons.TassignCheck" screentip="Check the input and the plan"
                  supertip="Tests the input, and any plan now in the sheets, against every rule. It solves nothing."/>
          <button id="solve" label="Solve" size="large" imageMso="MacroPlay" keytip="S"
                  onAction="Buttons.TassignSolve" screentip="Find the best plan"
                  supertip="Writes the result sheets into this workbook, within the Time limit on Settings."/>
          <button id="resolve" label="Re-solve keeping the plan" size="large" imageMso="RefreshAll" keytip="R"
                  onAction="Buttons.TassignResolve" screentip="Repair the plan after a change"
                  supertip="Meets every rule again while changing as little of the current plan as it can."/>
          <button id="restore" label="Restore plan" size="large" imageMso="Undo" keytip="B"
                  onAction="Buttons.TassignRestore" screentip="Bring back the plan that Solve replaced"
                  supertip="Puts the previous plan back, hand edits included, and checks it. Press it again to swap back."/>
          <button id="stop" label="Stop" size="large" imageMso="CancelRequest" keytip="X"
                  getVisible="Buttons.TassignShowsStop" onAction="Buttons.TassignStop" screentip="End the search now"
                  supertip="Writes the best plan that has been found so far."/>
        </group>
        <group id="askGroup" label="Ask">
          <button id="why" label="Why?" size="large" imageMso="TracePrecedents" keytip="W"
                  onAction="Buttons.TassignWhy" screentip="Explain the selected cell"
                  supertip="Select a row of the plan or a cell of a grid to learn why that person has, or lacks, that work."/>
          <button id="cover" label="Cover" size="large" imageMso="AddressBook" keytip="V"
                  onAction="Buttons.TassignCover" screentip="Find a stand-in"
                  supertip="Select a name or a row of the plan to list who could take each of that person's duties."/>
          <button id="advise" label="Advise" size="large" imageMso="WhatIfAnalysisMenu" keytip="D"
                  onAction="Buttons.TassignAdvise" screentip="Find what is worth asking for"
                  supertip="Lists the single changes that would help most, and whom to hire. The plan stays as it is."/>
        </group>
        <group id="shareGroup" label="Share">
          <button id="export" label="Export" size="large" imageMso="FileSaveAs" keytip="E"
                  onAction="Buttons.TassignExport" screentip="Tell each person their plan"
                  supertip="Writes one calendar and one printable page per person into a folder that you choose."/>
          <menu id="mail" label="Mail drafts" size="large" imageMso="FileSendAsAttachment" keytip="M"
                screentip="Write a letter to each person"
                supertip="Exports, and adds a draft for each person who has an Email. Nothing is sent.">
            <button id="mail_everyone" tag="everyone" onAction="Buttons.TassignMail" label="To everyone"/>
            <button id="mail_changed" tag="changed" onAction="Buttons.TassignMail"
                    label="To those whose duties changed since the last export"/>
          </menu>
        </group>
        <group id="helpGroup" label="Help">
          <button id="help" label="Help" size="large" imageMso="Help" keytip="H"
                  onAction="Buttons.TassignHelp" screentip="How to use tassign"
                  supertip="Shows the steps from a new workbook to a finished plan."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
