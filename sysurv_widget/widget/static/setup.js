/* Built from js/ by `npm run build`. Do not edit. */
var Z=globalThis,rt=e=>e,U=Z.trustedTypes,at=U?U.createPolicy("lit-html",{createHTML:e=>e}):void 0,K="$lit$",y=`lit$${Math.random().toFixed(9).slice(2)}$`,X="?"+y,jt=`<${X}>`,M=document,O=()=>M.createComment(""),P=e=>e===null||typeof e!="object"&&typeof e!="function",tt=Array.isArray,dt=e=>tt(e)||typeof e?.[Symbol.iterator]=="function",Q=`[ 	
\f\r]`,j=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,lt=/-->/g,ct=/>/g,w=RegExp(`>|${Q}(?:([^\\s"'>=/]+)(${Q}*=${Q}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),ut=/'/g,pt=/"/g,$t=/^(?:script|style|textarea|title)$/i,et=e=>(t,...s)=>({_$litType$:e,strings:t,values:s}),p=et(1),ce=et(2),ue=et(3),g=Symbol.for("lit-noChange"),c=Symbol.for("lit-nothing"),ht=new WeakMap,T=M.createTreeWalker(M,129);function vt(e,t){if(!tt(e)||!e.hasOwnProperty("raw"))throw Error("invalid template strings array");return at!==void 0?at.createHTML(t):t}var mt=(e,t)=>{let s=e.length-1,n=[],o,i=t===2?"<svg>":t===3?"<math>":"",a=j;for(let h=0;h<s;h++){let r=e[h],l,u,d=-1,$=0;for(;$<r.length&&(a.lastIndex=$,u=a.exec(r),u!==null);)$=a.lastIndex,a===j?u[1]==="!--"?a=lt:u[1]!==void 0?a=ct:u[2]!==void 0?($t.test(u[2])&&(o=RegExp("</"+u[2],"g")),a=w):u[3]!==void 0&&(a=w):a===w?u[0]===">"?(a=o??j,d=-1):u[1]===void 0?d=-2:(d=a.lastIndex-u[2].length,l=u[1],a=u[3]===void 0?w:u[3]==='"'?pt:ut):a===pt||a===ut?a=w:a===lt||a===ct?a=j:(a=w,o=void 0);let m=a===w&&e[h+1].startsWith("/>")?" ":"";i+=a===j?r+jt:d>=0?(n.push(l),r.slice(0,d)+K+r.slice(d)+y+m):r+y+(d===-2?h:m)}return[vt(e,i+(e[s]||"<?>")+(t===2?"</svg>":t===3?"</math>":"")),n]},I=class e{constructor({strings:t,_$litType$:s},n){let o;this.parts=[];let i=0,a=0,h=t.length-1,r=this.parts,[l,u]=mt(t,s);if(this.el=e.createElement(l,n),T.currentNode=this.el.content,s===2||s===3){let d=this.el.content.firstChild;d.replaceWith(...d.childNodes)}for(;(o=T.nextNode())!==null&&r.length<h;){if(o.nodeType===1){if(o.hasAttributes())for(let d of o.getAttributeNames())if(d.endsWith(K)){let $=u[a++],m=o.getAttribute(d).split(y),v=/([.?@])?(.*)/.exec($);r.push({type:1,index:i,name:v[2],strings:m,ctor:v[1]==="."?D:v[1]==="?"?F:v[1]==="@"?W:E}),o.removeAttribute(d)}else d.startsWith(y)&&(r.push({type:6,index:i}),o.removeAttribute(d));if($t.test(o.tagName)){let d=o.textContent.split(y),$=d.length-1;if($>0){o.textContent=U?U.emptyScript:"";for(let m=0;m<$;m++)o.append(d[m],O()),T.nextNode(),r.push({type:2,index:++i});o.append(d[$],O())}}}else if(o.nodeType===8)if(o.data===X)r.push({type:2,index:i});else{let d=-1;for(;(d=o.data.indexOf(y,d+1))!==-1;)r.push({type:7,index:i}),d+=y.length-1}i++}}static createElement(t,s){let n=M.createElement("template");return n.innerHTML=t,n}};function k(e,t,s=e,n){if(t===g)return t;let o=n!==void 0?s._$Co?.[n]:s._$Cl,i=P(t)?void 0:t._$litDirective$;return o?.constructor!==i&&(o?._$AO?.(!1),i===void 0?o=void 0:(o=new i(e),o._$AT(e,s,n)),n!==void 0?(s._$Co??=[])[n]=o:s._$Cl=o),o!==void 0&&(t=k(e,o._$AS(e,t.values),o,n)),t}var V=class{constructor(t,s){this._$AV=[],this._$AN=void 0,this._$AD=t,this._$AM=s}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(t){let{el:{content:s},parts:n}=this._$AD,o=(t?.creationScope??M).importNode(s,!0);T.currentNode=o;let i=T.nextNode(),a=0,h=0,r=n[0];for(;r!==void 0;){if(a===r.index){let l;r.type===2?l=new N(i,i.nextSibling,this,t):r.type===1?l=new r.ctor(i,r.name,r.strings,this,t):r.type===6&&(l=new z(i,this,t)),this._$AV.push(l),r=n[++h]}a!==r?.index&&(i=T.nextNode(),a++)}return T.currentNode=M,o}p(t){let s=0;for(let n of this._$AV)n!==void 0&&(n.strings!==void 0?(n._$AI(t,n,s),s+=n.strings.length-2):n._$AI(t[s])),s++}},N=class e{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(t,s,n,o){this.type=2,this._$AH=c,this._$AN=void 0,this._$AA=t,this._$AB=s,this._$AM=n,this.options=o,this._$Cv=o?.isConnected??!0}get parentNode(){let t=this._$AA.parentNode,s=this._$AM;return s!==void 0&&t?.nodeType===11&&(t=s.parentNode),t}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(t,s=this){t=k(this,t,s),P(t)?t===c||t==null||t===""?(this._$AH!==c&&this._$AR(),this._$AH=c):t!==this._$AH&&t!==g&&this._(t):t._$litType$!==void 0?this.$(t):t.nodeType!==void 0?this.T(t):dt(t)?this.k(t):this._(t)}O(t){return this._$AA.parentNode.insertBefore(t,this._$AB)}T(t){this._$AH!==t&&(this._$AR(),this._$AH=this.O(t))}_(t){this._$AH!==c&&P(this._$AH)?this._$AA.nextSibling.data=t:this.T(M.createTextNode(t)),this._$AH=t}$(t){let{values:s,_$litType$:n}=t,o=typeof n=="number"?this._$AC(t):(n.el===void 0&&(n.el=I.createElement(vt(n.h,n.h[0]),this.options)),n);if(this._$AH?._$AD===o)this._$AH.p(s);else{let i=new V(o,this),a=i.u(this.options);i.p(s),this.T(a),this._$AH=i}}_$AC(t){let s=ht.get(t.strings);return s===void 0&&ht.set(t.strings,s=new I(t)),s}k(t){tt(this._$AH)||(this._$AH=[],this._$AR());let s=this._$AH,n,o=0;for(let i of t)o===s.length?s.push(n=new e(this.O(O()),this.O(O()),this,this.options)):n=s[o],n._$AI(i),o++;o<s.length&&(this._$AR(n&&n._$AB.nextSibling,o),s.length=o)}_$AR(t=this._$AA.nextSibling,s){for(this._$AP?.(!1,!0,s);t!==this._$AB;){let n=rt(t).nextSibling;rt(t).remove(),t=n}}setConnected(t){this._$AM===void 0&&(this._$Cv=t,this._$AP?.(t))}},E=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(t,s,n,o,i){this.type=1,this._$AH=c,this._$AN=void 0,this.element=t,this.name=s,this._$AM=o,this.options=i,n.length>2||n[0]!==""||n[1]!==""?(this._$AH=Array(n.length-1).fill(new String),this.strings=n):this._$AH=c}_$AI(t,s=this,n,o){let i=this.strings,a=!1;if(i===void 0)t=k(this,t,s,0),a=!P(t)||t!==this._$AH&&t!==g,a&&(this._$AH=t);else{let h=t,r,l;for(t=i[0],r=0;r<i.length-1;r++)l=k(this,h[n+r],s,r),l===g&&(l=this._$AH[r]),a||=!P(l)||l!==this._$AH[r],l===c?t=c:t!==c&&(t+=(l??"")+i[r+1]),this._$AH[r]=l}a&&!o&&this.j(t)}j(t){t===c?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,t??"")}},D=class extends E{constructor(){super(...arguments),this.type=3}j(t){this.element[this.name]=t===c?void 0:t}},F=class extends E{constructor(){super(...arguments),this.type=4}j(t){this.element.toggleAttribute(this.name,!!t&&t!==c)}},W=class extends E{constructor(t,s,n,o,i){super(t,s,n,o,i),this.type=5}_$AI(t,s=this){if((t=k(this,t,s,0)??c)===g)return;let n=this._$AH,o=t===c&&n!==c||t.capture!==n.capture||t.once!==n.once||t.passive!==n.passive,i=t!==c&&(n===c||o);o&&this.element.removeEventListener(this.name,this,n),i&&this.element.addEventListener(this.name,this,t),this._$AH=t}handleEvent(t){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,t):this._$AH.handleEvent(t)}},z=class{constructor(t,s,n){this.element=t,this.type=6,this._$AN=void 0,this._$AM=s,this.options=n}get _$AU(){return this._$AM._$AU}_$AI(t){k(this,t)}},ft={M:K,P:y,A:X,C:1,L:mt,R:V,D:dt,V:k,I:N,H:E,N:F,U:W,B:D,F:z},Ot=Z.litHtmlPolyfillSupport;Ot?.(I,N),(Z.litHtmlVersions??=[]).push("3.3.3");var gt=(e,t,s)=>{let n=s?.renderBefore??t,o=n._$litPart$;if(o===void 0){let i=s?.renderBefore??null;n._$litPart$=o=new N(t.insertBefore(O(),i),i,void 0,s??{})}return o._$AI(e),o};var S={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},_t=e=>(...t)=>({_$litDirective$:e,values:t}),q=class{constructor(t){}get _$AU(){return this._$AM._$AU}_$AT(t,s,n){this._$Ct=t,this._$AM=s,this._$Ci=n}_$AS(t,s){return this.update(t,s)}update(t,s){return this.render(...s)}};var{I:$e}=ft;var At=e=>e.strings===void 0;var Pt={},bt=(e,t=Pt)=>e._$AH=t;var B=_t(class extends q{constructor(e){if(super(e),e.type!==S.PROPERTY&&e.type!==S.ATTRIBUTE&&e.type!==S.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!At(e))throw Error("`live` bindings can only contain a single expression")}render(e){return e}update(e,[t]){if(t===g||t===c)return t;let s=e.element,n=e.name;if(e.type===S.PROPERTY){if(t===s[n])return g}else if(e.type===S.BOOLEAN_ATTRIBUTE){if(!!t===s.hasAttribute(n))return g}else if(e.type===S.ATTRIBUTE&&s.getAttribute(n)===t+"")return g;return bt(e),t}});function It({view:e,after:t},s,n){let o=new Map,i=null,a=!1;function h(){if(a=!1,!i)return;let u={...i,send:n,el:s,local:o,redraw:r};gt(e(u),s),t?.(u)}function r(){a||queueMicrotask(h),a=!0}s.addEventListener("focusin",u=>{x(u).dataset.lmSuppressShortcuts="true"});let l=new ResizeObserver(()=>{o.set("resized",!0),r()});return t&&l.observe(s),{show(u,d,$){i&&i.props===u&&i.backdrop===d||(i=Object.keys(u??{}).length?{props:u,backdrop:d,help:$}:null,r())},stop:()=>l.disconnect()}}function yt(e,t){return{render({model:s,el:n}){let o=(r,l={})=>s.send({intent:r,...l}),{show:i,stop:a}=It({view:e,after:t},n,o),h=()=>i(s.get("props"),s.get("backdrop"),s.get("help"));for(let r of["props","backdrop"])s.on(`change:${r}`,h);return h(),a}}}function x(e){return e.target}function st(e){return`${(100*e).toFixed(2)}%`}var Lt={first:"M4 3v10M12 3 6 8l6 5z",back:"M10 3 5 8l5 5",play:"M5 3l8 5-8 5z",pause:"M5.5 3v10M10.5 3v10",forward:"M6 3l5 5-5 5",last:"M12 3v10M4 3l6 5-6 5z",stop:"M4 4h8v8H4z",undo:"M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",redo:"M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",close:"M4 4l8 8M12 4l-8 8",ban:"M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6",pin:"M5.5 2.5h5M6.5 2.5V7L4 9.5h8L9.5 7V2.5M8 9.5V14",panel:"M2.5 3h11v10h-11zM9 3v10",fill:"M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3",shrink:"M6 3v3H3M13 6h-3V3M10 13v-3h3M3 10h3v3",rename:"M3 13l.7-3L11 2.7 13.3 5 6 12.3z"};function xt(e,t,s,{off:n=!1,pressed:o,hint:i=t}={}){return p`<button class="sv-icon" type="button" title=${i} aria-label=${t}
    aria-disabled=${n} aria-pressed=${o??c} @click=${()=>n||s()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${Lt[e]} /></svg></button>`}function _(e,t,{off:s=!1,primary:n=!1,hint:o}={}){return p`<button class="sv-button ${n?"sv-primary":""}" type="button"
    title=${o??c} aria-disabled=${s} @click=${()=>s||t()}>${e}</button>`}function f(e,t,s,n,{hint:o,name:i}={}){return p`<label class="sv-field" title=${o??c}>${e}
    <select aria-label=${i??e} @change=${a=>n(x(a).value)}>
      ${t.map(a=>p`<option value=${a.value} .selected=${B(a.value===s)}>${a.label}</option>`)}
    </select></label>`}function R({name:e,value:t,hint:s,list:n},o){let i=a=>o(x(a).value);return p`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${e} placeholder=${s??c} list=${n??c} .value=${t}
    @change=${i} @keydown=${a=>a.key==="Enter"&&i(a)}>`}function H(e,t,s){return p`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${e}</span>
    <div class="sv-controls">${s}</div>
    ${Ut(e,t)}
  </div>`}function Ut(e,t){let s=n=>n.currentTarget.removeAttribute("open");return p`<details class="sv-help" @focusout=${s}
    @keydown=${n=>n.key==="Escape"&&s(n)}>
    <summary aria-label="Explain: ${e}" title="What is this?">?</summary><p>${t}</p>
  </details>`}async function Vt(e,{el:t,local:s,redraw:n}){try{await navigator.clipboard.writeText(e),s.set("copied",[e,"Copied."])}catch{getSelection()?.selectAllChildren(t.querySelector(".sv-code")),s.set("copied",[e,"The code is selected: press Ctrl+C or \u2318C."])}n()}function wt(e,t,s,n){let[o,i]=n.local.get("copied")??[];return p`<div class="sv-row sv-file">
      ${_(t,()=>Vt(e,n))}
      <span role="status">${o===e?i:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${s}>${e}</pre>`}function C({text:e,answers:t},s,{caution:n=!1,role:o="status"}={}){return p`<div class="sv-notice sv-suggestion ${n?"sv-setup-caution":""}" role=${o}>
    <span>${e}</span>
    ${t.map(i=>_(i.text,()=>s(i.intent,i.details)))}
  </div>`}var Dt="Each subject needs a time and an event status. The time is how long they were followed. The status says whether that ended in the event, such as death or relapse. Any value that is not ticked means censored: free of the event when last seen.",Ft=[{text:"It is right",intent:"confirm_event",details:{}}],Wt=[{value:"time",label:"a length of time"},{value:"dates",label:"two dates"}],zt="The date up to which the data is complete. Those with no end date are censored then.",qt=[{value:"null",label:"as the dates show"},{value:"true",label:"day first"},{value:"false",label:"month first"}];function A(e,t){let s=e.map(n=>({value:n,label:n}));return t?[{value:"",label:t},...s]:s}function Yt({endpoints:e,endpoint:t},s){if(e.length<2)return c;let n=e.map((o,i)=>({value:String(i),label:o}));return t===null&&n.unshift({value:"",label:"your own"}),f("Endpoint",n,String(t??""),o=>s("use_endpoint",{place:Number(o)}))}function Gt({columns:e,timeColumns:t,dateColumns:s,dayfirst:n,gaps:o,cutoff:i,unit:a,units:h},r){let l="start"in e,u=l?s:t,d=(b,L,G)=>{let it=e[L][G]??"",Bt=G?A(u.filter(J=>J!==e[L][0]),l&&i?"censor at the cutoff":"leave the row out"):A(u,it?void 0:"choose\u2026"),Rt=e[L].slice(0,G);return f(b,Bt,it,J=>r("set_columns",{role:L,names:[...Rt,J]}))},$=b=>r("use_dates",{on:b==="dates"}),m=b=>r("set_dayfirst",{dayfirst:JSON.parse(b)}),v=b=>r("set_design",{time_unit:b}),Y=b=>r("set_design",{cutoff:b.trim()});return p`
    ${s.length>1?f("Follow-up",Wt,l?"dates":"time",$):c}
    <div class="sv-pair">${l?[d("From","start",0),d("To","end",0)]:[d("Time","time",0),f("in",A(h,a?void 0:"unknown unit"),a,v,{name:"Unit of time"})]}</div>
    ${o?d("Where empty",l?"end":"time",1):c}
    ${l?p`<div class="sv-pair">
          <label class="sv-field" title=${zt}>Cutoff ${R({name:"Cutoff",value:i,hint:"yyyy-mm-dd"},Y)}</label>
          ${f("Order",qt,String(n),m,{name:"Date order"})}</div>`:c}`}function Jt({values:e},t){return e.length?p`<div class="sv-field sv-endings" role="group" aria-label="Values that mean the event">
      Event is
      <div>${e.map(({label:s,count:n,ticked:o,competes:i})=>p`<label>
          <input type="checkbox" aria-label=${s} .checked=${B(o)}
            @change=${a=>t("tick_event",{label:s,on:x(a).checked})}>
          <span>${s}</span><span class="sv-muted">(${n} ${o?"with the event":i?"competing":"censored"})</span>
        </label>`)}</div>
    </div>`:c}function Tt(e,t,s){let n=e.cutoff?"none: an end date is the event":"choose\u2026",o=A(e.eventColumns,e.event&&!e.cutoff?void 0:n);return p`${H("Outcome",Dt)}
    <div class="sv-questions">
      ${Yt(e,s)}${Gt(e,s)}
      ${f("Event column",o,e.event,i=>s("set_event",{name:i}))}
      ${Jt(e,s)}
      ${e.doubt?C({text:e.doubt,answers:Ft},s,{caution:!0}):c}
      ${t.map(i=>p`<p class="sv-muted">${i}</p>`)}
    </div>`}var nt={adjust_for:"Look for what these columns do not explain already, such as age.",entry:"When a subject came under observation, if that was after time 0 (left truncation).",competing:"Values of the event column that rule the event out, such as another cause of death.",treatment:"Each subject's arm. The search then asks who responds unusually to the treatment.",weights:"Sampling or propensity weights, for the search, the curves and the effects.",cluster:"What subjects share who are not independent, such as a family or a matched set.",counts:"How many subjects each row stands for.",subject:"Rows with the same id become one subject.",measured_at:"With a row per visit: when it was measured. Nothing after the landmark is used.",landmark:"Start the clock at this time, among those still followed. It avoids immortal time."},Qt="optional: adjustment, treatment, competing events, weights, clusters, visits";function Zt({adjusted:e,competing:t,menus:s,landmark:n,where:o}){let i=(h,r)=>s[h].chosen&&`${r} ${s[h].chosen}`;return[e.length&&`adjusted for ${e.join(", ")}`,s.entry.chosen&&"delayed entry",t.length&&"competing events",i("treatment","treatment by"),i("weights","weighted by"),i("cluster","clustered by"),i("counts","counted by"),i("subject","one row per"),i("measured_at","measured at"),n&&`landmark at ${n}`,...o].filter(Boolean).join("; ")}var Mt=(e,t)=>p`<span class="sv-chosen"><span>${e}</span>${xt("close",`Remove ${e}`,t)}</span>`;function Kt(e,t){let{titles:s,menus:n}=e,o=(r,l)=>{let{names:u,chosen:d}=n[r],$=m=>t({[r]:m});return f(s[r],A(u,l),d,$,{hint:nt[r]})},i=(r,l,u)=>{let d=A(u.filter(v=>!l.includes(v)),l.length?"add\u2026":"none"),$=v=>t({[r]:[...l,v]}),m=v=>l.filter(Y=>Y!==v);return p`<div class="sv-several">
      ${f(s[r],d,"",$,{hint:nt[r]})}
      ${l.map(v=>Mt(v,()=>t({[r]:m(v)})))}
    </div>`},a=r=>{let l=e[r].join(" or "),u=[...new Set([...e.arms,l])].filter(Boolean),d=A(u,l?void 0:"choose\u2026");return f(s[r],d,l,$=>t({[r]:$}))},h={name:s.landmark,value:e.landmark,hint:"time 0"};return p`<div class="sv-design-fields">
    <div>${i("adjust_for",e.adjusted,e.adjustable)}
      ${i("competing",e.competing,e.endings)}${o("entry","all at time 0")}
      ${o("cluster","none")}</div>
    <div>${o("treatment","none")}
      ${n.treatment.chosen?[a("control"),a("treated")]:c}
      ${o("weights","none")}</div>
    <div>${o("counts","one")}${o("subject","one row each")}
      ${n.subject.chosen||n.measured_at.chosen?o("measured_at","all at time 0"):c}
      <label class="sv-field" title=${nt.landmark}>${s.landmark}
        ${R(h,r=>t({landmark:r.trim()}))}</label>
      ${e.where.length?p`<div class="sv-several">${Mt(e.where.join(", "),()=>t({where:null}))}</div>`:c}</div>
  </div>`}function kt(e,{send:t,local:s,redraw:n}){let o=(r,l)=>{s.set("design",!0),t(r,l)},i=Zt(e),a=!!(s.get("design")??i);return p`<button type="button" class="sv-fold" aria-expanded=${a} @click=${()=>{s.set("design",!a),n()}}>
      <span class="sv-title">Study design</span>
      <span class="sv-muted">${i||Qt}</span>
    </button>
    <div class="sv-design">
      ${e.suggestions.map(r=>C(r,o))}
      ${a?Kt(e,r=>o("set_design",r)):c}
    </div>`}var Xt="Rules are made from the ticked columns. Use only what was known when follow-up began: a column recorded later, such as the cause of death, gives the outcome away.";function te({name:e,label:t,kind:s,ticked:n,usable:o,reason:i},a){let h=r=>a("tick_features",{names:[e],on:x(r).checked});return p`<label class=${i?"sv-wide":c} title=${t?`${e}: ${t}`:e}>
    <input type="checkbox" aria-label=${e} aria-description=${i||s}
      .checked=${B(n)} ?disabled=${!o} @change=${h}>
    <span class="sv-name">${e}</span><span class="sv-muted">${i||s}</span>
  </label>`}function Et({listed:e,unlisted:t,ticked:s,total:n},o,i){let a=u=>()=>i("tick_features",{on:u}),r=p`${R({name:"Filter features",value:o,hint:"filter"},u=>i("filter_features",{text:u}))}
    ${_("All",a(!0))}${_("None",a(!1))}${_("As proposed",a(null))}`,l=t?`${t.toLocaleString("en")} more: filter by name to see them.`:"";return p`${H(`Features: ${s.toLocaleString("en")} of ${n.toLocaleString("en")}`,Xt,r)}
    <div class="sv-features" role="group" aria-label="Features">
      ${e.map(u=>te(u,i))}
      <span class="sv-wide sv-muted">${e.length?l:"No name matches the filter."}</span>
    </div>`}var ee=e=>e.querySelector(".sv-path input").value;function St({examples:e,path:t},s,n,{send:o,el:i}){let a=()=>o("open_file",{path:ee(i).replace(/^[\s"]+|[\s"]+$/g,"")});return p`<div class="sv-row sv-path">
      <label class="sv-field"><span class="sv-subtitle">Open a file</span>
        <input class="sv-text" spellcheck="false" autocomplete="off" .value=${t}
          placeholder="path: CSV, Excel, Parquet, Stata, SAS, SPSS, R or ARFF"
          @keydown=${h=>h.key==="Enter"&&a()}></label>
      ${_("Open",a)}
      <span class="sv-muted" role="status">${n||"or pick an example:"}</span>
    </div>
    <div class="sv-examples ${s===void 0?"":"sv-brief"}" role="group" aria-label="Examples">
      ${e.map(({name:h,about:r})=>p`<button type="button" title=${r} aria-pressed=${h===s}
            @click=${()=>o("open_example",{name:h})}><b>${h}</b><span>${r}</span></button>`)}
    </div>`}var Ht="The share of subjects still free of the event as time passes, with its 95% band. Where events compete, it is the share who have had each. If it moves much faster or slower than you expect, the wrong value may be ticked as the event.",ot=(e,t)=>e.flatMap((s,n)=>[`${s},${1-t[Math.max(n-1,0)]}`,`${s},${1-t[n]}`]),Ct=(e,t,s)=>p`<span class="sv-tick sv-tick-${e}" style="--sv-at: ${st(t)}">${s}</span>`;function se({name:e,times:t,estimate:s,lower:n,upper:o},i){let a=[...ot(t,o),...ot(t,n).reverse()];return p`<svg class="sv-preview sv-curve-${i}" viewBox="0 0 1 1" preserveAspectRatio="none"
    role="img" aria-label="Curve of ${e||"all subjects"}">
    <polygon points=${a.join(" ")} /><polyline points=${ot(t,s).join(" ")} />
  </svg>`}function Nt(e){if(!e)return p`${H("Everyone's survival",Ht)}<p class="sv-muted">It appears once the outcome can be read.</p>`;let{title:t,estimate:s,summary:n,axis:o,ticks:i,top:a,curves:h}=e,r=h.map(({name:l},u)=>l?p`<span class="sv-curve-key sv-curve-${u}" title=${l}>${l}</span>`:"");return p`${H(t,Ht,r)}
    <div class="sv-scatter">
      <span class="sv-axis-title sv-axis-y">${s}</span>
      <div class="sv-plot"><div class="sv-track">
        ${h.map(se)}
        ${i.map(([l,u])=>Ct("x",l,u))}
        ${[0,.5,1].map(l=>Ct("y",l,`${Math.round(100*a*l)}%`))}
      </div></div>
      <span class="sv-axis-title sv-axis-x">${o}</span>
    </div>
    <div class="sv-preview-words">
      <p role="status">${n}</p>
    </div>`}var ne="Seal some subjects, chosen at random, until you press Reveal. They then give each subgroup a test that the search cannot have flattered.",oe=[{text:"Start anyway",intent:"start",details:{warned:!0}}];function ie(e,t){let n=[...new Set([0,.2,.3,.5,e??0])].sort().map(i=>({value:String(i),label:i?`${Math.round(100*i)}% for a final test`:"nobody"})),o=i=>t("set_holdout",{share:Number(i)});return f("Hold out",n,String(e??0),o,{hint:ne})}function re({title:e,shape:t,sheet:s,sheets:n,problem:o,holdout:i},{props:{editing:a,busy:h},send:r}){let l=u=>r("open_sheet",{sheet:u});return p`<div class="sv-row">
    ${_(a?"Start":"Change set-up",()=>r(a?"start":"edit"),{primary:a,off:!!o,hint:o||void 0})}
    <span class="sv-subtitle sv-source">${e}</span><span class="sv-muted">${t}</span>
    ${a&&s!==null?f("Table",A(n),s,l):c}
    <span class="sv-summary" role="status">${h}</span>
    ${a?ie(i,r):c}
  </div>`}function ae(e,t){let{props:s,send:n}=t;return p`${e.problem?C({text:e.problem,answers:e.remedies},n,{caution:!0,role:"alert"}):c}
    ${s.warning?C({text:s.warning,answers:oe},n,{caution:!0,role:"alert"}):c}
    <div class="sv-grid">
      <div>${Tt(e.outcome,e.preview?.alerts??[],n)}</div>
      <div>${Nt(e.preview)}</div>
    </div>
    <div class="sv-setup-part">${kt(e.design,t)}</div>
    ${e.features.total?p`<div class="sv-setup-part sv-yields">${Et(e.features,s.filter,n)}</div>`:c}
    ${e.call?p`<div class="sv-call">${wt(e.call,"Copy as call","The equivalent call",t)}</div>`:c}`}function le(e){let{editing:t,form:s,error:n,busy:o,picker:i}=e.props;return p`<div class="sv-setup" role="group" aria-label="Set-up" aria-busy=${!!o}>
    ${t&&i?St(i,s?.title,s?"":o,e):c}
    ${n?p`<div class="sv-notice sv-error" role="alert">${n}</div>`:c}
    ${s?re(s,e):c}
    ${t&&s?o?g:ae(s,e):c}
  </div>`}var hs=yt(le);export{hs as default};
/*! Bundled license information:

lit-html/lit-html.js:
lit-html/directive.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
