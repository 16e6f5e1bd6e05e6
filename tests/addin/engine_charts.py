"""The LibreOffice engine's charts."""

import uuid

from tests.addin.engine_ranges import Collection, Counted
from tests.addin.office import properties, struct

POINT = 35.28  # in hundredths of a millimetre


class Charts(Collection):
    def __init__(self, sheet):
        super().__init__(Chart(sheet, name) for name in sheet.calc.Charts.ElementNames)
        self.parent = sheet

    def add(self, left, top, width, height, chart_type, source, plot_by, name, anchor, style):
        assert plot_by == "columns"
        name, size = uuid.uuid4().hex, {"X": left, "Y": top, "Width": width, "Height": height}
        frame = struct("awt.Rectangle", **{field: int(points * POINT) for field, points in size.items()})
        self.parent.calc.Charts.addNewByName(name, frame, (source.calc.RangeAddress,), True, False)
        chart = Chart(self.parent, name)
        kind = {"column_clustered": "Bar", "line_markers": "Line"}[chart_type]
        chart.calc.Diagram = chart.calc.createInstance(f"com.sun.star.chart.{kind}Diagram")
        return chart


class Chart(Counted):
    def __init__(self, sheet, name):
        self.sheet, self.name, self.calc = sheet, name, sheet.calc.Charts[name].EmbeddedObject
        self.page = sheet.calc.DrawPage  # result sheets hold no other shapes
        self.shape = self.page.getByIndex(sheet.calc.Charts.ElementNames.index(name))

    left = property(lambda self: self.shape.Position.X / POINT)
    top = property(lambda self: self.shape.Position.Y / POINT)
    width = property(lambda self: self.shape.Size.Width / POINT)
    height = property(lambda self: self.shape.Size.Height / POINT)
    legend = property(lambda self: Legend(self.calc))
    category_axis = property(lambda self: Axis(self.calc.Diagram, "X"))
    value_axis = property(lambda self: Axis(self.calc.Diagram, "Y"))
    system = property(lambda self: self.calc.FirstDiagram.CoordinateSystems[0])

    @property
    def title(self):
        return self.calc.Title.String if self.calc.HasMainTitle else None

    @title.setter
    def title(self, text):
        self.calc.HasMainTitle = True
        self.calc.Title.String = text

    @property
    def series(self):
        plot = self.system.ChartTypes[0]
        return Collection(Series(plot, series) for series in plot.DataSeries)

    def set_x_axis_values(self, cells):
        axis = self.system.getAxisByDimension(0, 0)
        first = struct("beans.PropertyValue", Name="CellRangeRepresentation", Value=cells.calc.AbsoluteName)
        rest = properties(FirstCellAsLabel=False, HasCategories=False)
        (labels,) = self.calc.DataProvider.createDataSource((first, *rest)).DataSequences[:1]
        scale = axis.ScaleData
        scale.Categories = labels
        axis.ScaleData = scale

    def delete(self):
        self.sheet.calc.Charts.removeByName(self.name)


class Legend(Counted):
    def __init__(self, calc):
        self.calc = calc

    visible = property(lambda self: self.calc.HasLegend, lambda self, shown: setattr(self.calc, "HasLegend", shown))
    position = property(fset=lambda self, side: setattr(self, "visible", True))


class Axis(Counted):
    def __init__(self, diagram, letter):
        self.diagram, self.letter = diagram, letter

    @property
    def title(self):
        return getattr(self.diagram, f"{self.letter}AxisTitle").String

    def set(self, title, **unchanged):
        setattr(self.diagram, f"Has{self.letter}AxisTitle", True)
        getattr(self.diagram, f"{self.letter}AxisTitle").String = title


class Series(Counted):
    def __init__(self, plot, calc):
        self.plot, self.calc = plot, calc

    api = property(lambda self: self)
    name = property(lambda self: self.calc.DataSequences[0].Label.Data[0])

    def Delete(self):
        self.plot.removeDataSeries(self.calc)
