# What read_catalog knows about column names and agencies' files. To teach it another, add to this.
#
# A name is matched in lower case, without spaces, punctuation, or a unit in brackets or at its
# end: "Depth (km)", "DEPTH_KM" and "Depth/km" are all "depth".

names:
  time: [time, origintime, datetime, timestring, eventtime, origindatetime, timestamp, otime, ot,
         utc, utctime, utcdatetime, gmt, localtime, isotime, dateandtime, epoch, unixtime, datenum,
         hhmmss, zeit, uhrzeit, hora, heure,
         发震时刻, 发震时间, 地震时间, 时间, 时刻, 日期时间, 北京时间, 国际时,
         地震時間, 發震時間, 發震時刻, 時間, 時刻, 台灣時間, 臺灣時間]
  date: [date, origindate, eventdate, utcdate, localdate, yyyymmdd, datum, fecha,
         发震日期, 地震日期, 日期, 發震日期, 年月日]
  year: [year, yr, yyyy, yy, decimalyear, decyear, decyr, 年, 年份]
  month: [month, mon, mo, 月, 月份]
  day: [day, dy, dd, da, 日]
  day_of_year: [dayofyear, doy, jday, julday]
  hour: [hour, hours, hr, hh, ho, 时, 時]
  minute: [minute, minutes, min, mi, mn, 分]
  second: [second, seconds, sec, ss, sc, se, 秒]
  latitude: [latitude, lat, lati, evla, eventlatitude, originlatitude, epicenterlatitude, lattitude,
             latitud, breite, 纬度, 震中纬度, 北纬, 緯度, 震央緯度, 北緯]
  longitude: [longitude, lon, long, lng, evlo, eventlongitude, originlongitude, epicenterlongitude,
              longtitude, longitud, länge, 经度, 震中经度, 东经, 經度, 震央經度, 東經, 経度]
  latitude_minutes: [latmin, latminutes, latitudeminutes]
  longitude_minutes: [lonmin, longmin, lonminutes, longitudeminutes]
  depth: [depth, dep, deep, evdp, focaldepth, eventdepth, origindepth, hypocenterdepth, tiefe,
          profundidad, profondeur, 深度, 震源深度, 地震深度, 深さ]
  magnitude: [magnitude, mag, m, prefmag, preferredmagnitude, eventmagnitude, magnitud,
              震级, 震級, 规模, 規模, 地震規模, 芮氏規模]
  magnitude_type: [magnitudetype, magtype, mtype, 震级类型, 規模類型]
  event_type: [eventtype, evtype, etype, type, 事件类型, 地震类型, 事件類型]
  id: [id, eventid, publicid, evid]
  place: [place, eventlocationname, locationname, location, 参考位置, 震中位置, 参考地点, 地点,
          地名, 位置, 地點]

# These name a part of a date only when they stand beside another part.
short_names: {year: [y], month: [m, mm], day: [d], hour: [h], minute: [m, mm], second: [s]}

# Columns named after a magnitude scale. One is taken if no column is called plain "magnitude".
scales: [mw, ms, ml, mb, md, mc, mj, mjma, mlv, mww, mwc, mwp, mwr, ms7, msz, mblg,
         momentmagnitude, localmagnitude]

# What may end a name, or stand in brackets after it.
units:
  depth: {km: [km, kilometers, kilometres, 千米, 公里], m: [m, meters, metres, 米, 公尺]}
  km_in: {ft: 0.0003048, feet: 0.0003048, mi: 1.609344, miles: 1.609344}
  # These stand for several zones, or for half the year, so the reader is asked.
  local_zones: [cst, cdt, est, edt, mst, mdt, pst, pdt, akst, hst, nzst, nzdt, nzt, aest, cet, cest,
                eet, bst, ist, wib, pht, trt, lt]
  # Columns that count toward the south or the west.
  reversed: {latitude: [s, degs, south], longitude: [w, degw, west]}
  other: [deg, degree, degrees, n, e, degn, dege, dd, wgs84, 度, value, utc, gmt, local, jst]

# Words in the time column's name that give its zone, besides "UTC+8" and the like.
zones:
  UTC+8: [北京时, 北京時, beijing, bjt, 台灣時間, 臺灣時間, 台北時間, 臺北時間, taipei]
  UTC+9: [jst, kst]
  UTC: [utc, gmt, 国际时, 國際時, 世界时, 世界時]
  local: [local, 当地, 當地, 本地, 地方时]

# Words in a title above the header that give the zone.
title_zones: {北京时间: UTC+8, 北京時間: UTC+8, beijingtime: UTC+8, 台灣時間: UTC+8, 臺灣時間: UTC+8,
              国际时: UTC, 世界时: UTC}

# Cells that mean "not known".
blanks: ["", "-", "--", "---", "—", "–", "?", ".", "/", na, n/a, n.a., nan, nat, none, "null",
         unknown, "#n/a", <na>, \n, 无, 無, 未知, 不详]
unknown: {magnitude: [-9, -9.9, -9.99, -99, -99.9, -999, 99, 99.9], depth: [-99, -999, -9999]}

# An event type that holds one of these words, or is one of these codes, is not an earthquake.
# A blank type, or one that is not listed, counts as an earthquake.
not_earthquakes:
  words: [blast, explosion, quarry, nuclear, mining, collapse, burst, slide, avalanche, eruption,
          ice quake, icequake, sonic, acoustic, meteor, thunder, crash, road cut, other event,
          not existing, not locatable, duplicate, 爆, 塌, 矿震, 礦震, 滑坡, 非天然]
  codes: [qb, ex, nt, sn, sh, kh, km, sm, kn, kx, sx, kr, sr, ls]

# The first layout whose `has` names are all in the header applies.
#   columns:  as the option of read_catalog; of a list, each event takes the first that it has
#   timezone: of times whose column names no zone
#   unknown:  further numbers that mean "not known"
#   ragged:   rows go on past the header, with further magnitudes
#   stop:     the line that ends the table
#   count:    how the text above the table states the number of events
layouts:
  ISC with event types:
    has: [eventid, depfix, type, type1, mag]
    columns: {magnitude: mag, event_type: type, magnitude_type: type1}
    <<: &isc {ragged: true, stop: STOP, count: 'Events found: *(\d{1,12})'}
  ISC:
    has: [eventid, depfix, type, mag]
    columns: {magnitude: mag, event_type: null, magnitude_type: type}
    <<: *isc
  ISC-GEM:
    has: [smajax, sminax, mw]
    columns: {magnitude: mw, event_type: null}
  SCEDC:
    has: [yyymmdd, et, gt, mag, m]
    columns: {date: 1, time: 2, magnitude: MAG, magnitude_type: M, event_type: ET}
  hmtk:
    has: [eventid, year, month, day, hour, minute, second, longitude, latitude, magnitude]
    unknown: {magnitude: [0]}
  CENC with every scale:
    has: [ms, ms7, ml, mb]
    columns: {magnitude: [Ms, mL, mb, Ms7, mB]}
    <<: &cenc {timezone: UTC+8, unknown: {magnitude: [0]}}
  CENC rapid: {has: [发震时刻], <<: *cenc}
  CENC formal: {has: [发震日期], <<: *cenc}
  Taiwan felt: {has: [地震時間, 規模], timezone: UTC+8}

# Files with no header.
ZMAP:
  names: [longitude, latitude, year, month, day, magnitude, depth, hour, minute, second,
          horizontal_error, depth_error, magnitude_error]
  # Most rows must lie within these, or the file is some other table of numbers.
  ranges: {longitude: [-360, 360], latitude: [-360, 360], month: [0, 12], day: [0, 31],
           magnitude: [-10, 11], hour: [0, 24], minute: [0, 60]}
EQT:
  widths: {year: 5, month: 2, day: 2, hour: 2, minute: 2, second: 2, latitude: 6, longitude: 7,
           magnitude: 4, depth: 3, sequence: 3, place: 200}
  pattern: '[ \d-]{4}\d[ \d]{10}[ \d-]{3}\.[ \d]{2}[ \d-]{4}\.[ \d]{2}[ \d-]{1,2}\.\d'
  timezone: UTC+8
  unknown: {depth: [-1], magnitude: [0]}
