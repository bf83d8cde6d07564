"""The kinds of sheet that come from another maintenance system, and a part type's own entries.

The headings and codes are the usual ones of Maximo, SAP PM, Fiix, MaintainX and Atlas, as labels and as field names.
"""

from dataclasses import replace
from typing import Any

from wearline.exchange.parsing import repair_columns
from wearline.exchange.parsing.schema import Column, Kind

_OF_REPAIRS = {
    one.name: one for one in (*repair_columns.WHEN, *repair_columns.WHAT, repair_columns.KIND, repair_columns.NUMBER)
}


def _as_in_repairs(name: str, aliases: str = "", **own: Any) -> Column:
    """With further names, which come first."""
    column = _OF_REPAIRS[name]
    return replace(column, aliases=",".join(filter(None, [aliases, column.aliases])), is_required=False, **own)


_ASSET = Column(
    "asset",
    aliases="tag,assetnum,asset number,asset no,asset code,asset tag,equipment,equnr,equipment no,equipment number,"
    "equipment id,equipment tag,asset id,assets,machine,machine id,asset name,functional location,functional loc,tplnr",
    like=repair_columns.LIKE_TAG,
    weak="location",
    is_required=True,
)
_PRIORITY = Column(
    "priority",
    "word",
    "wopriority,priok,work priority,priority text",
    words={
        "emergency": "1,highest,very high,1-very high,urgent,critical,immediate",
        "high": "2,2-high",
        "normal": "3,medium,3-medium,none,routine,0",
        "low": "4,5,4-low,lowest,very low",
    },
)
_ASSIGNEE = Column(
    "assignee",
    aliases="assigned to,assigned user,assigned to user,primary worker,primary user email,lead,assigned to emails,"
    "assigned users,person responsible",
)
_WORK_TYPES = {"failure": "bd,damage", "planned": "cal,cp,insp,calibration,project,upgrade,safety,meter reading"}
_TITLES = "summary,summary of issue,short text,ktext"

PLANS = Kind(
    "plans",
    (
        _ASSET,
        Column(
            "title",
            aliases=f"pm description,maintenance item description,maintitem text,maintenance plan text,{_TITLES}",
            weak="description,task,name,job",
            is_required=True,
        ),
        Column(
            "every",
            aliases="frequency,interval,cycle,cycle length,zykl1,repeat every,recurrence,repeats,recurrence interval",
            weak="schedule,trigger",
            is_required=True,
            tells=True,
            unless=("meter_every",),
        ),
        Column(
            "every_unit",
            aliases="frequency units,frequency unit,frequnit,interval unit,cycle unit,zeieh,recurrence type",
            weak="unit,units,period",
            tells=True,
        ),
        Column(
            "number",
            aliases="pm,pmnum,pm no,pm number,pm id,maintenance plan,mntplan,warpl,plan,plan no,sm code",
            weak="code,id",
        ),
        Column(
            "next_due",
            "day",
            "next due date,nextdate,next date,estimated next due date,earliest next due date,next planned date,"
            "planned date,plandate,next trigger date,starts on,due date,due",
            weak="start date",
            tells=True,
        ),
        Column("last_done", "day", "last completion date,lastcompdate,last completed,last done date"),
        Column(
            "estimated_h",
            "duration",
            "est hours,estimated hours,est duration,estimated duration,estdur,estimated time,estimated labor,"
            "estimated labour,est time",
        ),
        Column("craft", aliases="trade,main work center,main workctr,work center,work centre,crew,team name"),
        Column("steps", aliases="instructions,work instructions,procedure,tasks,checklist,job plan,jpnum,task list"),
        Column("meter", aliases="meter name,metername,counter"),
        Column("meter_every", "number", "meter frequency,meter interval", tells=True),
        Column("meter_since", "when"),
        Column(
            "status",
            "word",
            words={"active": "running,enabled,open,yes", "paused": "inactive,draft,disabled,inak,no"},
        ),
        Column(
            "counts_from",
            "word",
            "recurrence based on",
            words={"due": "fixed,scheduled date", "done": "floating,completed date,completion date"},
        ),
        Column("lead_days", "number", "lead time,leadtime,lead time days"),
        _PRIORITY,
        _ASSIGNEE,
        repair_columns.ACTION,
        Column("permit"),
    ),
)
ORDERS = Kind(
    "orders",
    (
        _ASSET,
        replace(
            repair_columns.NOTE,
            name="title",
            aliases=f"work order title,{_TITLES}",
            weak="description,task,name,job",
            is_required=True,
        ),
        _as_in_repairs("number", "work order code,aufnr", weak="code,id"),
        Column(
            "status",
            "word",
            "work order status,wo status,system status,sysstatus,sttxt",
            tells=True,
            needs_words=True,
            takes_several=True,
            near=r"\bstatus\b",
            words={
                "requested": "wappr,waiting on approval,crtd,created,request,new,draft,pending",
                "planned": "appr,approved,wsch,sched,wmatl,wpcond,rel,released,open,assigned,scheduled,on hold,"
                "waiting for parts",
                "in-progress": "inprg,pcnf,started,work in progress,wip",
                "done": "comp,close,closed,histedit,cnf,teco,clsd,complete,completed,closed completed,finished",
                "cancelled": "can,canceled,dlfl,dlt,ncmp,closed incomplete,rejected,skipped",
            },
        ),
        _as_in_repairs(
            "kind",
            "auart",
            weak="type,category,categories",
            words={word: f"{others},{_WORK_TYPES[word]}" for word, others in repair_columns.KIND.words.items()},
        ),
        _PRIORITY,
        Column(
            "reported",
            "day",
            "reported date,reportdate,date reported,created on,created at,created,date created,erdat,raised",
        ),
        Column(
            "due",
            "day",
            "due date,target finish,targcompdate,suggested completion date,basic fin date,basic finish date,gltrp,"
            "scheduled finish,schedfinish",
            tells=True,
        ),
        _as_in_repairs("start", "actstart,actual start date,act start date,gstri,started on"),
        _as_in_repairs("start_time", "actual start time,act start time"),
        _as_in_repairs("end", "actfinish,actual finish date,actual end,actual order end,getri,completed on"),
        _as_in_repairs("end_time", "actual finish time,actual end time"),
        _as_in_repairs("duration_h", weak="", near=r"\b(down\w*|lost|outage)\b"),
        _as_in_repairs("duration_unit"),
        _ASSIGNEE,
        Column(
            "labour_h",
            "duration",
            "labor hours,labour hours,actlabhrs,actual labor hours,actual labour hours,actual labor,actual hours,"
            "actual work,total time,time spent",
        ),
        _as_in_repairs("cost", "acttotalcost,actual total cost"),
        Column("details", aliases="long description,long text,notes,comments,feedback,completion notes"),
        repair_columns.ACTION,
        *map(_as_in_repairs, ("failure_mode", "cause", "remedy")),
        Column("origin", "word", words={"request": "", "forecast": "", "plan": ""}),
    ),
    told_by=("status", "due"),
    is_told_by_own_names=True,
)
SPARES = Kind(
    "spares",
    (
        Column(
            "item",
            aliases="itemnum,item no,item number,item code,material,matnr,material number,part number,part no,"
            "part numbers,part code,stock code,sku,spare,part,model,part name",
            weak="code,name",
            is_required=True,
        ),
        Column("description", aliases="item description,material description,maktx,part description"),
        Column("site", aliases="siteid,site id,plant,werks"),
        Column("store", aliases="storeroom,storage location,lgort,sloc,warehouse,stock location", weak="location"),
        Column("bin", aliases="binnum,default bin,storage bin,lgpbe,bin number,shelf", weak="area"),
        Column(
            "on_hand",
            "number",
            "current balance,curbal,curbaltotal,qty on hand,quantity on hand,quantity in stock,in stock,stock,"
            "available quantity,unrestricted,labst,balance,quantity,qty",
            tells=True,
        ),
        Column(
            "minimum",
            "number",
            "reorder point,minlevel,minbe,min qty,minimum quantity,min quantity,minimum in stock,minimum stock,"
            "min stock,reorder level",
            weak="min",
            tells=True,
        ),
        Column(
            "order_quantity",
            "number",
            "order qty,economic order quantity,reorder quantity,reorder qty,fixed lot size,bstfe",
            tells=True,
        ),
        Column(
            "unit_cost",
            "money",
            "unit price,average cost,avgcost,standard cost,stdcost,last price,moving price,verpr,price",
            weak="cost",
        ),
        Column("priced_per", "number"),
        Column("supplier", aliases="vendor,vendors,primary vendor,preferred supplier"),
        Column(
            "lead_days",
            "number",
            "lead time,lead time days,deliverytime,planned deliv time,planned delivery time,plifz",
        ),
        Column("confidence", "number"),
    ),
    told_by=("on_hand", "minimum", "order_quantity", "unit_cost", "lead_days", "bin"),
)
ENTRIES = Kind(
    "entries",
    (
        Column("asset", aliases="tag,equipment,machine,part", is_required=True),
        Column("entry", "word", "entry kind,kind of entry", is_required=True, tells=True),
        Column("date", "when", "date time,timestamp", is_required=True),
        Column("time", "time", time_of="date"),
        Column("note", aliases="notes,comment,comments,remarks"),
        Column("piece"),
        Column("samples"),
        Column("first_sample", "number"),
        Column("sample_count", "number"),
    ),
)
"""Its other columns are the fields of each row's own kind of entry."""
