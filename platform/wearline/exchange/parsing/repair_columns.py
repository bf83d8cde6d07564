"""The columns of a log of repairs, under the names that plants and their maintenance systems give them."""

from wearline.exchange.parsing.durations import UNIT_WORDS
from wearline.exchange.parsing.schema import Column

LIKE_TAG = (
    r"(equip\w*|eqp?t?|machine|m ?c|asset|vehicle|truck|fleet|device|turbine|pump|maschine"
    r"|anlage|equipo|máquina|équipement)"
    r"( ?(id|no|nr|num|number|code|tag|ref))?|func\w* loc\w*"
)
_NOT_ACTUAL = (
    r"(?!.*\b(next|last|due|target|targ|sched\w*|plan\w*|est\w*|expect\w*|requir\w*|warranty|install\w*"
    r"|no|num|number|id|code|cost|count|type|hours|hrs|min\w*|dur\w*|labou?r)\b)"
)
_END = r"(end\w*|finish\w*|fin|complet\w*|clos\w*|restor\w*|resol\w*|restart\w*|resum\w*|fixed|repaired|back|up)"
_EVENT = (
    r"(start\w*|beg[ia]n\w*|fail\w*|breakdown|broke\w*|fault|malfunct\w*|down\w*|stop\w*|outage|incident|event|trip\w*"
    r"|report\w*|occur\w*|repair|maint\w*|work|job|wo|order|open\w*|creat\w*|request\w*|log\w*|shift|production)"
)
_DOWN = (
    r"(down ?time|duration|dur|dt|ttr|outage|stoppage|delay|(down|lost|repair|stop|breakdown|b ?d) (time|h\w*|min\w*))"
)
_NOT_DOWN = r"(?!.*\b(labou?r|man|est\w*|plan\w*|sched\w*|avg|average|gap|mean|cum\w*|cost|code|id|no|percent|pct)\b)"

WHEN = (
    Column(
        "start",
        "when",
        "start date,started,from,actual start,act start,malfunction start,malfunct start,failure date,breakdown date,"
        "date,date time,timestamp,начало,дата,datum,beginn,fecha,data",
        is_required=True,
        like=rf"{_NOT_ACTUAL}(?!.*\b{_END}\b).*\b{_EVENT}\b.*",
        weak="day,when,service date,date of service",
        unless=("end",),
    ),
    Column("start_time", "time", "time started,time from,time down,time,время,von,uhrzeit", time_of="start"),
    Column(
        "end",
        "when",
        "end date,ended,finish,finished,completed,to,actual finish,act finish,malfunction end,окончание,ende",
        like=rf"{_NOT_ACTUAL}.*\b{_END}\b.*",
        tells=True,
        near=r"\b(end|until|till|stop|stopped|done|returned|out)\b",
        unless=("end_time", "duration_h"),
    ),
    Column("end_time", "time", "time ended,time to,time up,finish time,bis", tells=True, time_of="end"),
    Column(
        "duration_h",
        "duration",
        "downtime,total downtime,duration,hours down,hours lost,minutes down,minutes lost,time lost,breakdown dur,"
        "days down,days lost,time to repair,простой,ausfallzeit,stillstandszeit,dauer,duración,durée",
        like=rf"{_NOT_DOWN}.*\b{_DOWN}\b.*",
        weak="hours,hrs,minutes,mins,total hours,total minutes,total time,time taken",
        tells=True,
        near=r"\b(down\w*|lost|delay|elapsed|length|idle|hours|hrs|minutes|mins?|days|time)\b",
        unless=("end", "end_time"),
    ),
    Column("duration_unit", "word", "downtime unit,time unit", words=UNIT_WORDS),
)
KIND = Column(
    "kind",
    "word",
    "work type,repair type,maintenance type,order type,work order type,wo type,job type,pm type,вид",
    is_required=True,
    like=r"(maint\w*|downtime|stop\w*|outage|event|work|job|notif\w*) (type|category|class)"
    r"|type of (maint\w*|work|job|stop\w*)|planned (or )?unplanned",
    weak="type",
    tells=True,
    words={
        "failure": "breakdown,corrective,cm,emergency,em,upm,reactive,unplanned,unscheduled,"
        "failed,fault,отказ,аварийный",
        "planned": "preventive,preventative,scheduled,pm,ppm,predictive,pdm,routine,inspection,плановый",
    },
)
ACTION = Column(
    "action",
    "word",
    words={
        "repair": "repaired,ремонт",
        "replace": "replaced,replacement,замена",
        "restore": "restored,restoration",
        "overhaul": "overhauled",
    },
)
WHAT = (
    Column(
        "failure_mode",
        aliases="fault,failure,failure code,failure type,problem code,problem,fault code,damage code,"
        "symptom,defect,störung",
        like=r"(fail\w*|fault|breakdown|problem|defect) (desc\w*|category|class|name|details?|component|part)"
        r"|(type|nature) of (fail\w*|fault|breakdown|problem)",
        weak="mode,issue",
        tells=True,
    ),
    Column("cause", aliases="failure cause,root cause,cause code,ursache,причина", like=r"(.* )?(cause|reason)( .*)?"),
    Column(
        "remedy",
        aliases="work done,action taken,corrective action,remedy code,work performed,solution,resolution",
        like="actions?",
    ),
    Column(
        "cost",
        "money",
        "total cost,repair cost,actual cost,act total cost,total act costs,стоимость,kosten,coût,costo",
        like=r"((total|actual|repair|maintenance|job) )*costs?( (usd|eur|gbp|aud|cad|inr|chf|zar))?",
        near=r"\b(costs?|price|amount|expenses?|spend)\b",
    ),
)
NUMBER = Column(
    "number",
    aliases="work order,wo,woid,wonum,job,ticket,order,notification",
    like=r"(work order|workorder|wo|w o|job|order|ticket|notification|repair|incident|breakdown) (no|num|number|id)",
    cells_like=r"([A-Za-z#]{1,4} )?\S*\d\S*",
)
NOTE = Column(
    "note",
    aliases="notes,comment,comments,remark,remarks,примечание",
    like=r"job|(.* )?short ?text|(work|job|wo|order|work order|repair|event) (desc\w*|details|title|summary)",
    weak="description,details,summary,title,text,message,comp,error id,error code,описание,beschreibung,descripción",
)
